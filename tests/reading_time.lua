-- Measures how the time to read a mesh grows with its size. Needs Gmsh, 8 GB of memory and 1.5 GB in `folder`.
--   build/kinetide tests/reading_time.lua [folder=/tmp] [rounds=5]
local kt = require "kinetide"
local tap = kt.run "tap.lua"
local p = kt.params { folder = "/tmp", rounds = 5 }

local formats = {
  { "SU2", "su2", "Mesh.Binary = 0" },
  { "Gmsh 4.1 text", "msh", "Mesh.Binary = 0" },
  { "Gmsh 4.1 binary", "binary.msh", "Mesh.Binary = 1" },
  { "CGNS", "cgns" },
}

local function path(size, extension) return ("%s/kinetide-%s.%s"):format(p.folder, size, extension) end

local function generate(size, nx, ny, nz)
  local script = assert(io.open(path(size, "geo"), "w"))
  script:write(([[
    Point(1) = {0, 0, 0};
    Extrude {1, 0, 0} { Point{1}; Layers{%d}; }
    a[] = Extrude {0, 1, 0} { Curve{1}; Layers{%d}; Recombine; };
    Extrude {0, 0, 2} { Surface{a[1]}; Layers{%d}; Recombine; }
    Physical Surface("wall") = {Surface{:}};
    Physical Volume("fluid") = {1};
    Mesh 3;
  ]]):format(nx, ny, nz))
  for _, format in ipairs(formats) do
    if format[3] then script:write(('%s; Save "%s";\n'):format(format[3], path(size, format[2]))) end
  end
  script:close()
  assert(os.execute("gmsh -v 1 -parse_and_exit " .. tap.quote(path(size, "geo"))))
  os.remove(path(size, "geo"))
  local mesh <close> = kt.mesh.read(path(size, "binary.msh"))
  local flow <close> = kt.flow { mesh = mesh, freestream = { mach = 0.5 }, boundaries = { wall = "farfield" } }
  flow:write(path(size, "cgns"))
end

-- Each read has a process of its own: in one, only the small mesh would find its memory ready.
local read = [[
  local user_ticks = "%%) " .. ("%%S+ "):rep(11) .. "(%%d+)"
  local function user() return io.open("/proc/self/stat"):read("a"):match(user_ticks) / 100 end
  local start, user_start = os.clock(), user()
  local mesh = kt.mesh.read(%q)
  print(os.clock() - start, user() - user_start, mesh:info().cells)
]]

-- The mean of several reads.
local function measure(file, cells, reads)
  local mean = { all = 0, user = 0 }
  for _ = 1, reads do
    local run = tap.kinetide("--threads", 1, "-e", read:format(file))
    local all, user = run.out:match("^(%S+)\t(%S+)\t" .. cells .. "\n")
    assert(all, run.err)
    mean.all, mean.user = mean.all + all / reads, mean.user + user / reads
  end
  return mean
end

local function median(values)
  table.sort(values)
  return (values[(#values + 1) // 2] + values[#values // 2 + 1]) / 2
end

generate("small", 50, 50, 80)
generate("large", 100, 100, 200)
print("CPU seconds         200,000   2,000,000   ratio   without the kernel's time")
for _, format in ipairs(formats) do
  local smalls, larges, ratios, user_ratios = {}, {}, {}, {}
  for round = 1, p.rounds do
    -- Both sizes get about as long, or only the small one would find the machine quiet.
    local small = measure(path("small", format[2]), 200000, 10)
    local large = measure(path("large", format[2]), 2000000, 1)
    smalls[round], larges[round] = small.all, large.all
    ratios[round], user_ratios[round] = large.all / small.all, large.user / small.user
  end
  print(("%-18s %8.2f %11.2f %7.1f %7.1f"):format(format[1], median(smalls), median(larges), median(ratios),
    median(user_ratios)))
  os.remove(path("small", format[2]))
  os.remove(path("large", format[2]))
end
