"""Many runs as one table: suites of cases, the journal that resumes them, statistics, export."""
