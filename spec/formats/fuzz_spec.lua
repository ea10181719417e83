local fuzz = require "spec.support.fuzz"
local helpers = require "spec.support.helpers"

local SECONDS, SEED = tonumber(os.getenv("FUZZ_SECONDS")) or 0, tonumber(os.getenv("FUZZ_SEED")) or 1
local RUNS = 200

local function sample(name)
  return helpers.read("spec/samples/" .. name)
end

local SHEET = { width = 90, height = 90 }
local GOALS = { {}, {}, { goal = "square" }, { goal = "bins", container = SHEET } }

local OR_DATASETS = [[{"Name": "x", "Objects": [{"Length": 12, "Height": 8, "Stock": 2, "Cost": 96},
{"Length": 9, "Height": 9, "Stock": null}], "Items": [{"Length": 3, "Height": 4, "Demand": 2, "Value": 12}]}]]

local JAGUA_ITEMS = [[{"name": "x", "items": [
{"id": 0, "demand": 2, "min_quality": 3, "allowed_orientations": [0, 90],
 "shape": {"type": "simple_polygon", "data": [ [0, 0], [3, 0], [0, 2.5] ]}},
{"id": 1, "shape": {"type": "multi_polygon", "data": [{"outer": [ [0, 0], [9, 0], [0, 9] ],
 "inner": [ [ [1, 1], [2, 1], [1, 2] ] ]}]}}], ]]
local JAGUA_BINS = [["bins": [{"id": 0, "stock": 2, "cost": 5,
"shape": {"type": "rectangle", "data": {"x_min": 1, "y_min": 1, "width": 20, "height": 20}},
"zones": [{"quality": 0, "shape": {"type": "polygon", "data": {"outer": [ [2, 2], [4, 2], [2, 4] ]}}}]}]}]]

local BINS_RESULT = [[{"format": "snug-result", "version": 1, "status": "feasible", "objective": 3,
"width": 4, "height": 4, "method": "ordered", "seed": 1, "seconds": 0.5,
"problem": {"goal": "bins", "container": [{"width": 4, "height": 4, "cost": 3}, {"radius": 2, "count": 1}],
"items": [{"shape": "mask", "rows": ["#.", "##"], "id": "a"}, [9, 9] ]},
"bins": [{"container": 1, "width": 4, "height": 4}], "unplaced": [{"item": 2, "count": 1, "reason": "large"}],
"placements": [{"item": 1, "id": "a", "x": 0, "y": 0, "angle": 0, "bin": 1}]}]]

local CELLS_RESULT = BINS_RESULT:gsub(
  '"goal": "bins", "container": %b[]',
  '"goal": "fill", "container": {"width": 4, "height": 4}'
):gsub('"method"', '"model": "cells", "resolution": 1, %0')

local SCRIPT = [[
local items = {}
for side = 1, 3 do
  table.insert(items, snug.rect(side, math.max(2, side), { id = ("%d"):format(side) .. ("x"):rep(2) }))
end
items[#items + 1] = snug.polygon({ { 0, 0 }, { 1, 0 }, { 0, 1 } }, { rotate = { step = 45 }, count = 2 })
return { goal = "strip", container = { width = 21 }, items = items }
]]

local DRAWING = [[
<!DOCTYPE svg [<!ENTITY red "#f00">]>
<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="80mm" viewBox="0 0 100 80">
<style>.cut, #a { fill: none; stroke: &red; }</style>
<symbol id="s" viewBox="0 0 4 4" preserveAspectRatio="xMinYMax slice"><circle cx="2" cy="2" r="1"/></symbol>
<use href="#s" x="80" width="10" height="10%"/>
<g id="g" transform="translate(5 5) rotate(10 1 1) skewX(5) matrix(1 0 0 1 0 0)">
<path id="a" class="cut" d="M0 0 h20 q5 5 0 10 t0 5 C15 20 5 20 2 15 s-1 -5 -1 -6 A9 8 30 0 1 0 0z M5 5 l3 0 v3z"/>
</g>
<rect x="50" y="5" width="20" height="10" rx="2" style="opacity: 1"/>
<ellipse cx="20" cy="50" rx="9" ry="5"/>
<polygon points="50,40 70,40 60,60" fill-rule="evenodd"/>
<text>a</text>
</svg>
]]

local TARGETS = {
  { name = "snug JSON", file = "a.json", overrides = GOALS, samples = { sample "problem-1.json" } },
  { name = "OR-Datasets JSON", file = "a.json", overrides = GOALS, samples = { OR_DATASETS } },
  {
    name = "jagua-rs JSON",
    file = "a.json",
    overrides = GOALS,
    samples = { JAGUA_ITEMS .. '"strip_height": 10}', JAGUA_ITEMS .. JAGUA_BINS },
  },
  {
    name = "saved results",
    file = "a",
    overrides = GOALS,
    samples = { sample "result-1.json", sample "result-1.lua", BINS_RESULT, CELLS_RESULT },
  },
  { name = "Lua", file = "a.lua", overrides = GOALS, samples = { sample "problem-1.lua", SCRIPT } },
  {
    name = "text",
    file = "a.txt",
    overrides = { {}, {}, { instance = 2 } },
    samples = {
      "# strip\n2\n12 8\n1 3 4\n2 7 2.5\n",
      "12 8\n2\n3 4\n7 2.5\n",
      sample "lists/orlib-gcut.txt",
      ("1 PROBLEM CLASS\n2 N\n1 1 N\n8 12 HBIN,WBIN\n4 3 H(I)\n2 7\n\n"):rep(2),
    },
  },
  {
    name = "cut lists",
    file = "a.csv",
    overrides = { { container = SHEET }, { container = SHEET, unit = "in", decimal = "," } },
    samples = {
      'Shed\n#,Name,Length (mm),Width,Qty,Material\n1,"a, b",600,40.5,2,Oak\n2,c,"1,200",23 5/8,x3,Ply\n',
      "sep=;\nDiameter;Bore;Width;Height;Unit;Rotate\n5,5;2;;;cm;yes\n;;1.200;3 cm;cm;no\n",
      sample "lists/opencutlist-raw-material.csv",
      "Length,Width,Height,Material,Grain,Enabled\n~ 70,40,1/2,Oak,width,yes\n60,50,2,Ply,,no\n",
      "Label\tRadius\tValue\n\tmm\t\na\t2\t7\n",
    },
  },
  {
    name = "PackingSolver CSV",
    file = "a_items.csv",
    samples = { "ID,WIDTH,HEIGHT,PROFIT,COPIES,ORIENTED\n0,7,6,42,1,0\n1,4,16,9,3,1\n" },
    beside = { name = "a_bins.csv", sample = "ID,WIDTH,HEIGHT,COST,COPIES\n0,40,40,5,2\n1,20,20,2,9\n" },
  },
  {
    name = "PackingSolver's defects",
    file = "a_items.csv",
    samples = { sample "lists/defect_items.csv" },
    beside = { name = "a_defects.csv", sample = sample "lists/defect_defects.csv" },
    constant = { name = "a_bins.csv", sample = sample "lists/defect_bins.csv" },
  },
  {
    name = "stock lists",
    file = "a.csv",
    samples = { "Length,Width,Material,Thickness,Grain\n70,40,Oak,18,length\n70,40,HDF,3,\n" },
    beside = {
      name = "stock.csv",
      override = "stock",
      sample = "Length,Width,Qty,Material,Thickness,Price,Grain\n244,122,2,Oak,18 mm,$9,width\n90,90,,HDF,,,\n",
    },
  },
  { name = "PackingSolver JSON", file = "a.json", overrides = GOALS, samples = { sample "packingsolver.json" } },
  { name = "DXF", file = "a.dxf", overrides = { {}, { unit = "in" } }, samples = { sample "curves.dxf" } },
  { name = "ESICUP XML", file = "a.xml", overrides = GOALS, samples = { sample "nesting.xml" } },
  { name = "SVG", file = "a.svg", overrides = { {}, { frame = true, unit = "in" } }, samples = { DRAWING } },
}

describe("a damaged file", function()
  for _, target in ipairs(TARGETS) do
    it("of " .. target.name .. " is read or refused", function()
      local tried, loaded = fuzz.run(target, SEED, RUNS, SECONDS)
      if SECONDS > 0 then
        print(("%s: %d mutants, of which %d loaded"):format(target.name, tried, loaded))
      end
      assert.is_true(loaded > 0 and loaded < tried)
    end)
  end
end)
