-- The manual is true: its code runs, its links lead somewhere, and the reference is the library's.
local kt = require "kinetide"
local tap = kt.run "../tap.lua"

tap.ok(tap.read(tap.root .. "/docs/reference.md") == tap.kinetide("help", "reference").out, "the reference is current",
  "run: scripts/run help reference > docs/reference.md")

local definitions, undeclared, broken = tap.kinetide("help", "definitions").out, {}, {}
for class in definitions:gmatch("\n%-%-%-@%a+ [^\n]-(kt%.%u[%w_.]*)") do
  if not definitions:find("\n%-%-%-@%a+ " .. class:gsub("%.", "%%.") .. "%s") then undeclared[class] = true end
end
tap.equal(undeclared, {}, "the editors' definitions declare every type that they use")
tap.equal(type(assert(load(definitions))().mesh.box), "function", "and are a module like the library")
for name, declaration in pairs(require("kinetide.api").declarations) do
  if not load(declaration.example or "") then broken[name] = true end
end
for page in tap.shell(("cd %s && ls README.md docs/*.md"):format(tap.quote(tap.root))).out:gmatch("[^\n]+") do
  for link in tap.read(tap.root .. "/" .. page):gmatch("%]%(([%w_./-]+)[#)]") do
    local target <close> = io.open(("%s/%s%s"):format(tap.root, page:match("^.*/") or "", link))
    if not target then broken[page .. ": " .. link] = true end
  end
end
tap.equal(broken, {}, "examples compile, and links lead to files")

if tap.is_sanitised then
  tap.skip("the manual's cases are too slow under the sanitizers")
  tap.done()
end

-- This folder stands in for the checkout and the home folder. The real scripts run, but scripts/test
-- on one test only, since all of them would include this one.
local root, build = tap.quote(tap.root), tap.quote(tap.build)
tap.shell(("mkdir scripts; ln -s %s/cases .; ln -s %s build; ln -s %s/scripts/run scripts"):format(root, build, root))
tap.write("scripts/test", ("#!/bin/sh\nexec %s/scripts/test %s/tests/lua/flow.lua\n"):format(root, root))
tap.shell("chmod +x scripts/test")
local setting = ('export HOME="$PWD" PATH="$PWD/.local/bin:$PATH" KINETIDE_BUILD=%s; '):format(build)

for _, page in ipairs { "README.md", "docs/tutorial.md" } do
  local unused = {}
  for language, code in tap.read(tap.root .. "/" .. page):gmatch("\n```(%a*)\n(.-\n)```") do
    if language == "lua" then
      local file = assert(code:match("^%-%- (%S+%.lua)\n"), "a Lua block starts with the name of its file")
      unused[tap.write(file, code)] = true
    else
      local run = tap.shell(setting .. "bash -e " .. tap.write("block." .. language, code))
      tap.ok(run.status == 0, page .. ": " .. code:match("[^\n#]*"), run.out .. run.err)
      for file in code:gmatch("%S+%.lua") do
        unused[file], unused[((tap.read(file) or ""):match('require "(%w+)" %(') or "") .. ".lua"] = nil, nil
      end
    end
  end
  tap.equal(unused, {}, "every script of " .. page .. " was run")
end
for file in ("cylinder.vtu naca.cgns naca.html naca.png wing-report.html cp.csv nose.png polar.html"):gmatch("%S+") do
  tap.ok(tap.read(file), "they wrote " .. file)
end

local coarse = tap.root .. "/cases/meshes/airfoil_inviscid_coarse.msh"
for name, overrides in pairs {
  polar = { mesh = coarse, alpha = { 1, 2 } }, lift = { mesh = coarse }, sweep = { around = 24 },
  convergence = { levels = { 20, 30, 45 } }, race = { around = 24 },
} do
  os.remove(name .. ".csv")
  local study = kt.run(("%s/cases/studies/%s.lua"):format(tap.root, name), overrides)
  tap.ok(study.ok and tap.read(name .. ".csv") and tap.read(name .. ".html"), "the example " .. name, tostring(study))
end

tap.done()
