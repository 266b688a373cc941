-- Solves the Re 40 cylinder with each schedule of this folder, and with the default cycle.
--   kinetide cases/schedules/race.lua schedules=walks,guarded

local kt = require "kinetide"
local p = kt.params { schedules = { "paper", "walks", "guarded", "phases" }, coarse = false, drop = 1e-8 }

local results = {}
for _, name in ipairs { "default", table.unpack(p.schedules) } do
  local cycle = name == "default" and name or kt.run(name .. ".lua")
  local flow <close>, result = kt.run("../cylinder.lua", { cycle = cycle, coarse = p.coarse, drop = p.drop })
  results[#results + 1] = { name = name, result = result, cd = flow:forces().cd }
end

for _, row in ipairs(results) do
  print(("%-8s  %-8s  %4d evaluations  %6.2f s  Cd %.6f"):format(
    row.name, row.result.reason, row.result.evaluations, row.result.seconds, row.cd))
end
return results
