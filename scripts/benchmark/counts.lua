-- Counts each kernel's work under callgrind, which runs the AVX2 kernels: local counts = kt.run "counts.lua"

local kt = require "kinetide"
local tools = kt.run "tools.lua"

--- The tasks that flow:timings charges to each kernel.
local tasks = {
  reconstruction = "reconstruct", flux = "integrate_fluxes", finish = "finish_evaluation",
  low_residual = "low_residual", relaxation = "begin_step copy_neighbours sweep end_step",
  jacobian = "clear_entries linearise_faces complete_diagonal restrict_and_factor factor",
  linear_solve = "load_residual sweep_part restrict_residual prolong_change",
  anderson = "record_cycle mix_cycles",
}
local kernel_of = {}
for kernel, names in pairs(tasks) do
  for name in names:gmatch "%S+" do kernel_of[name] = kernel end
end

--- The floating-point operations of each instruction of the command, by address. Two in single precision count as
--- one, since that is what they cost.
---@return table<integer, number>
local function operations()
  local found = {}
  for line in tools.shell("objdump -d --no-show-raw-insn " .. tools.quote(tools.command)):gmatch "[^\n]+" do
    local address, name, packing, precision = line:match "^ *(%x+):\tv?(%l+)%d*([ps])([sd]) "
    local each = name and (name:find "^fn?m[as]" and 2 or (" add sub mul div sqrt "):find(" " .. name .. " ") and 1)
    if each then
      local doubles = packing == "s" and (precision == "d" and 1 or 0.5) or line:find "ymm" and 4 or 2
      found[tonumber(address, 16)] = each * doubles
    end
  end
  return found
end

--- Sums a callgrind file. A function's name there is followed by its callers', which tell its kernel.
---@param path string
---@return table<string, { instructions: number, operations: number, bytes: number }>
local function totals_in(path)
  local cost, totals, total, is_ours, is_call = operations(), {}, nil, false, false
  for line in io.lines(path) do
    local address, counts = line:match "^0x(%x+) %d+ (.*)"
    if line:find "^ob=" then
      is_ours = line:find "kinetide$" ~= nil
    elseif line:find "^fn=" then
      local kernel = kernel_of[line:match "kt_([%l_]-)_%dd_avx2" or ""] or "rest"
      total = totals[kernel] or { instructions = 0, operations = 0, bytes = 0 }
      totals[kernel] = total
    elseif line:find "^calls=" then
      is_call = true -- the next line repeats the callee's costs
    elseif address and is_call then
      is_call = false
    elseif address then
      local events = {} -- the columns are Ir Dr Dw I1mr D1mr D1mw ILmr DLmr DLmw
      for count in counts:gmatch "%d+" do events[#events + 1] = tonumber(count) end
      total.instructions = total.instructions + events[1]
      total.operations = total.operations + events[1] * (is_ours and cost[tonumber(address, 16)] or 0)
      total.bytes = total.bytes + 64 * ((events[8] or 0) + (events[9] or 0))
    end
  end
  return totals
end

--- Bytes are those that miss a simulated cache of 1 MB.
---@param settings table of job.lua
---@return table totals by kernel
---@return table figures of the job
return function(settings)
  local path = os.tmpname()
  local figures = tools.job(settings, "valgrind -q --tool=callgrind --cache-sim=yes --LL=1048576,16,64 "
    .. "--dump-instr=yes --separate-callers=3 --compress-strings=no --compress-pos=no "
    .. "--callgrind-out-file=" .. tools.quote(path) .. " ")
  local totals = totals_in(path)
  os.remove(path)
  assert(figures.isa == "avx2" and totals.flux, "callgrind must run the AVX2 kernels")
  return totals, figures
end
