-- Measures how the time to read a mesh grows with its size. Needs Gmsh, 8 GB of memory and 1.5 GB in `folder`.
--   build/kinetide --threads 1 tests/reading_time.lua [folder=/tmp] [rounds=3]
local kt = require "kinetide"
local p = kt.params { folder = "/tmp", rounds = 3 }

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
  assert(os.execute(("gmsh -v 1 -parse_and_exit '%s'"):format(path(size, "geo"):gsub("'", "'\\''"))))
  os.remove(path(size, "geo"))
  local mesh <close> = kt.mesh.read(path(size, "binary.msh"))
  local flow <close> = kt.flow { mesh = mesh, freestream = { mach = 0.5 }, boundaries = { wall = "farfield" } }
  flow:write(path(size, "cgns"))
end

local function seconds_to_read(file, cells)
  local start = os.clock()
  local mesh <close> = kt.mesh.read(file)
  local seconds = os.clock() - start
  assert(mesh:info().cells == cells)
  return seconds
end

generate("small", 50, 50, 80)
generate("large", 100, 100, 200)
print("format              200,000   2,000,000   ratio   (least CPU seconds)")
for _, format in ipairs(formats) do
  local small, large = math.huge, math.huge
  for _ = 1, p.rounds do
    small = math.min(small, seconds_to_read(path("small", format[2]), 200000))
    large = math.min(large, seconds_to_read(path("large", format[2]), 2000000))
  end
  print(("%-18s %8.2f %11.2f %7.1f"):format(format[1], small, large, large / small))
  os.remove(path("small", format[2]))
  os.remove(path("large", format[2]))
end
