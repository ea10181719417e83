--- A chip's floorplan: blocks in a fixed outline, placed so that the wires between them, and to the pads on
--- its rim, are short. The picture shows the nets. Sizes are tenths of a millimetre.
--- Writes floorplan.svg in the current folder.

local snug = require "snug"

local WIDTH, HEIGHT = 88, 66

local blocks, nets = {}, {}

local function block(id, width, height)
  blocks[#blocks + 1] = snug.rect(width, height, { id = id })
end

local function wire(net)
  nets[#nets + 1] = net
end

block("crossbar", 16, 12)
block("shared cache", 34, 20)
block("graphics", 28, 22)
block("display", 14, 10)
block("video", 16, 14)
block("usb", 10, 8)
block("ethernet", 12, 10)
block("clock", 6, 6)

for number = 1, 4 do
  local core, cache = "core " .. number, "cache " .. number
  block(core, 20, 16)
  block(cache, 16, 8)
  wire { core, cache, weight = 8 }
  wire { cache, "shared cache", weight = 3 }
end

for number, x in ipairs { 0.3 * WIDTH, 0.7 * WIDTH } do
  local memory = "memory " .. number
  block(memory, 26, 8)
  wire { memory, { x = x, y = 0 }, weight = 8 }
  wire { memory, "crossbar", weight = 3 }
end

wire { "shared cache", "crossbar", weight = 6 }
wire { "graphics", "crossbar", weight = 4 }
wire { "graphics", "video", "display", weight = 3 }
wire { "crossbar", "usb", "ethernet" }
wire { "clock", "core 1", "core 2", "core 3", "core 4" }
wire { "display", { x = WIDTH, y = 0.7 * HEIGHT }, weight = 4 }
wire { "usb", { x = 0, y = 0.2 * HEIGHT }, weight = 3 }
wire { "ethernet", { x = 0, y = 0.4 * HEIGHT }, weight = 3 }

local result = snug.solve({
  name = "chip",
  goal = "fill",
  container = { width = WIDTH, height = HEIGHT },
  items = blocks,
  rotate = true,
  gap = 1,
  margin = 2,
}, { minimize = snug.terms.wire_length(nets) })

print(result)
assert(result:save("floorplan.svg"))
print("Wrote floorplan.svg in the current folder.")
