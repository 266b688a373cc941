-- One run of the sphere, on however many ranks there are. Prints a table of what it cost.

local kt = require "kinetide"
local ranks = require "kinetide.parallel.ranks"
local p = kt.params { edge = 32, cycle = "fast", cycles = 12 }

kt.parallel.rank() -- each reads its own memory

---@param name string
---@return number megabytes
local function memory(name)
  local status <close> = assert(io.open "/proc/self/status")
  return tonumber(status:read("a"):match(name .. ":%s*(%d+)")) * 1024 / 1e6
end

local cost, start = {}, kt.clock()
local mesh = kt.mesh.sphere { edge = p.edge, radial = 30, first = 0.01 }
cost.cells, cost.mesh_seconds = mesh:info().cells, kt.clock() - start
local flow = kt.flow {
  mesh = mesh, freestream = { mach = 0.2535, reynolds = 118 }, boundaries = { wall = "wall", farfield = "farfield" },
}
cost.flow_seconds, cost.setup_megabytes = kt.clock() - start - cost.mesh_seconds, memory "VmHWM"

assert(io.open("/proc/self/clear_refs", "w")):write("5"):close() -- forgets the peak so far
cost.solve_seconds = kt.solve(flow, { cycle = p.cycle, stop = kt.stop.cycles(p.cycles) }).seconds
cost.part, cost.megabytes = flow:info().largest_part, 0
for rank = 0, ranks.count - 1 do cost.megabytes = math.max(cost.megabytes, ranks.share(memory "VmHWM", rank)) end
print(ranks.encode(cost))
