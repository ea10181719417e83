--- The guillotine cuts and the offcuts of a result, as SVG elements in the problem's coordinates.

local fill = require("snug.formats.svg.markup").fill

local cuts = {}

local INK = "#d9480f"

local OFFCUT_FILL = "#fffbe6"

--- In pixels: the width of a cut of the first stage, and of any later one.
local FIRST_LINE, LATER_LINE = 2, 1

local function by_bin(list)
  local groups = {}
  for _, entry in ipairs(list or {}) do
    groups[entry.bin] = groups[entry.bin] or {}
    table.insert(groups[entry.bin], entry)
  end
  return groups
end

--- Returns a function that writes one bin's cuts, with lines in proportion to `pixel`.
---@param result snug.Result
---@param write fun(...: string)
---@return fun(bin: integer, pixel: number)
function cuts.cut_writer(result, write)
  local groups = by_bin(result.cuts)
  return function(bin, pixel)
    for index, cut in ipairs(groups[bin] or {}) do
      write(
        fill('<line class="cut" x1="%s" y1="%s" x2="%s" y2="%s"', cut.x1, cut.y1, cut.x2, cut.y2),
        fill(' stroke="%s" stroke-width="%s">', INK, pixel * (cut.stage == 1 and FIRST_LINE or LATER_LINE)),
        fill("<title>cut %s, stage %s</title></line>\n", index, cut.stage)
      )
    end
  end
end

--- Returns a function that writes one bin's offcuts.
---@param result snug.Result
---@param write fun(...: string)
---@return fun(bin: integer)
function cuts.offcut_writer(result, write)
  local groups = by_bin(result.offcuts)
  return function(bin)
    for _, offcut in ipairs(groups[bin] or {}) do
      local width, height = offcut.width, offcut.height
      write(
        fill('<rect class="offcut" x="%s" y="%s" width="%s" height="%s"', offcut.x, offcut.y, width, height),
        fill(' fill="%s" stroke="none"><title>offcut %s × %s</title></rect>\n', OFFCUT_FILL, width, height)
      )
    end
  end
end

return cuts
