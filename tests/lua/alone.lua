-- A run without mpirun has nothing to do with MPI, and a build without MPI says so under mpirun.
local kt = require "kinetide"
local tap = kt.run "../tap.lua"

tap.equal({ kt.parallel.count(), kt.parallel.rank() }, { 1, 0 }, "this is the one rank")
local flow = kt.flow { mesh = kt.mesh.box {}, freestream = { mach = 0.3 },
  boundaries = { xmin = "farfield", xmax = "farfield", ymin = "slip", ymax = "slip" } }
tap.equal(flow:info().largest_part, { cells = #flow:field "volume", halo_cells = 0, peers = 0 },
  "which holds the whole flow")
tap.ok(not tap.read("/proc/self/maps"):find("kinetide%-mpi"), "the plug-in is not loaded")

-- A copy of the command has no plug-in near it.
local run = tap.shell(("mkdir -p a/b && cp %s a/b && "):format(tap.quote(tap.command))
  .. "OMPI_COMM_WORLD_RANK=0 OMPI_COMM_WORLD_SIZE=2 a/b/kinetide -e 'print(1)'")
tap.equal({ run.status, run.out }, { 1, "" }, "without MPI, the ranks do not each run the script on their own")
tap.contains(run.err, tap.read(tap.build .. "/kinetide-mpi.so") and "needs kinetide-mpi.so" or "built without MPI")

tap.done()
