-- The empirical constants of the fast cycle, each with its reason. Those of its CFL control are options, in
-- cfl_control.lua. An update is the relative change of density or pressure that a cell asks for.

return {
  --- The most that a cell gets of its update, which keeps it positive.
  update_limit = 0.3,
  --- Up to this update the equations are nearly linear: acceleration helps, and a matrix still serves.
  linear_update = 0.1,
  --- Cycles after which a matrix is renewed, since small updates add up unseen in the viscosity and the wave speeds.
  matrix_life = 40,
  --- The floor of Roe's wave speeds, over that of sound, unless the control has its own. It keeps pivots finite.
  entropy_fix = 0.01,

  --- A cycle is rejected if it leaves this many times the snapshot's residual. Starts reach about 10.
  blow_up = 100,
  --- So are this many in a row that ask for updates of over 100 %, if the residual has grown by the next factor.
  wild_cycles = 3,
  --- A solution whose residual is within this factor of the snapshot's is safe to fall back on.
  safe_growth = 3,

  --- Linear residuals that need no further work. A damped iteration is in trouble, and gets more. So does a solve of
  --- one multigrid cycle, which may leave much of a later, smoother residual.
  good_solve = 0.2,
  good_damped_solve = 0.1,
  good_first_cycle = 0.04,
  --- One that calls for a stronger smoother.
  poor_solve = 0.4,
  --- One that shows the sweeps to explode, as in thin cells that an abrupt start has left with a jump of velocity. Its
  --- update would wreck the solution, so this matrix gets that floor of its wave speeds.
  wild_solve = 10,
  safe_entropy_fix = 0.3,
  --- Multigrid cycles in a solve, after its first sweep. More cost more than they save.
  most_multigrid_cycles = 4,
  --- A smaller mesh has too few levels to spare a visit to one.
  few_cells = 1500,
  --- Sweeps of the finest level in place of each that a multigrid cycle takes, when coarse levels do harm.
  single_grid_sweeps = 3,
  --- The most sweeps of a poor solve: on the finest level of an undamped iteration, and on all of a damped one.
  most_undamped_sweeps = 2,
  most_damped_sweeps = 8,
  --- The pivots' boost, and the most: a poor solve doubles it, and a diverging one again. More slows every flow down.
  diagonal_boost = 0.07,
  most_diagonal_boost = 0.28,
}
