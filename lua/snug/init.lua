--- snug: two-dimensional packing. docs/reference.md describes everything here.

local constructors = require("snug.constructors")()
local files = require "snug.formats"

---@class snug
local snug = {
  version = "0.1.0",
  rect = constructors.rect,
  circle = constructors.circle,
  ellipse = constructors.ellipse,
  polygon = constructors.polygon,
  mask = constructors.mask,
  solve = require "snug.solve",
  import = require "snug.import",
  rasterize = require("snug.raster").rasterize,
  ga = require("snug.ga").solve,
  export = require "snug.export",
  load = files.load,
  save = files.save,
}

return snug
