Route #1:
Route #2: 2 3
Route #3:
Route #4: 4
Cost 29
