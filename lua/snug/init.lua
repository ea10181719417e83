--- snug: two-dimensional packing. docs/reference.md describes everything here.

local constructors = require("snug.constructors")()
local core = require "snug.core"
local files = require "snug.formats"
local memory = require "snug.memory"

---@class snug
---@field version string such as "1.2.3"
---@field clock fun(): number wall seconds from an arbitrary start, on the clock that `time` goes by
---@field experiment snug.Experiments call it to define an experiment
local snug = {
  version = "0.2.0",
  rect = constructors.rect,
  circle = constructors.circle,
  ellipse = constructors.ellipse,
  polygon = constructors.polygon,
  mask = constructors.mask,
  solve = require "snug.solve",
  start = require "snug.start",
  limit_memory = memory.limit,
  memory_used = memory.used,
  clock = core.clock,
  import = require "snug.import",
  rasterize = require "snug.rasterize",
  decoder = require "snug.decoder",
  packer = require "snug.packer",
  ga = require "snug.ga",
  terms = require "snug.terms",
  export = require "snug.export",
  load = files.load,
  save = files.save,
}

-- `snug.experiment` is loaded on first use, as most programs run no experiments.
return setmetatable(snug, {
  __index = function(_, key)
    if key == "experiment" then
      return (require "snug.experiment")
    end
    return nil
  end,
})
