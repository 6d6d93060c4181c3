package solver

// DriveBudget lets a spec make a small case hold its right-hand sides as a large one does.
var DriveBudget = &driveBudget
