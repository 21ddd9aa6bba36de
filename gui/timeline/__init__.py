"""The Timeline tab: each salesman's day along a clock."""
