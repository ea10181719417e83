--- The plan's style sheet, and its elements. Every text that passes through here is escaped.

local markup = require "snug.formats.svg.markup"

local escape = markup.escape

local html = {}

--- 186 mm by 255 mm is what A4 and Letter have in common inside these margins.
local STYLE = [[
@page { margin: 12mm; }
body { max-width: 186mm; margin: 0 auto; font: 9pt/1.3 Helvetica, Arial, sans-serif; color: #000;
  background: #fff; overflow-wrap: anywhere; }
h1 { font-size: 14pt; margin: 0 0 1mm; }
h2 { font-size: 10pt; margin: 2.5mm 0 .5mm; break-after: avoid; }
p { margin: 0 0 1mm; }
header, .unbroken { break-inside: avoid; }
.page + .page, .whole + .columns { break-before: page; }
.unplaced { border: .8mm solid; padding: 2mm; margin-bottom: 4mm; }
.quantity { float: right; margin-left: 3mm; padding: 1mm 2mm; border: .4mm solid;
  font-size: 12pt; font-weight: bold; }
.columns { columns: 2; column-gap: 6mm; font-size: 8pt; line-height: 1.2; }
.columns > :first-child > h2 { margin-top: 0; }
table { border-collapse: collapse; width: 100%; margin-bottom: 2mm; }
tr { break-inside: avoid; }
th, td { padding: .3mm 1mm; text-align: left; vertical-align: top; border-bottom: .1mm solid #888; }
th { border-bottom: .3mm solid #000; white-space: nowrap; }
.figure, .strong { white-space: nowrap; }
.figure { text-align: right; }
.stock th, .stock td, .missing th, .missing td { padding: .6mm 2.5mm; }
.strong { font-weight: bold; }
svg { display: block; clear: both; margin: 0 auto 1mm; max-width: 100%; height: auto;
  overflow: visible; text-anchor: middle; }
.waste { fill: #bbb; stroke: none; }
.offcut { fill: #e6e6e6; stroke: none; }
.defect { fill: #444; }
.shape { fill: #fff; }
.wall { fill: none; }
.grain, .leader { fill: none; stroke: #000; stroke-width: .2; }
.part text:first-child, .key, .number { font-weight: bold; }
.spare { font-style: italic; }
.key rect { fill: #fff; stroke: #000; stroke-width: .15; }
.number text { fill: #fff; }
.legend { font-size: 3.2px; text-anchor: end; dominant-baseline: middle; }
@media screen { body { padding: 8mm; } .page + .page { margin-top: 10mm; padding-top: 6mm; border-top: thin solid; } }
]]

--- Everything before the body's contents.
---@param title string
---@return string
function html.opening(title)
  return table.concat({
    '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8"/>',
    '<meta name="viewport" content="width=device-width"/>',
    "<title>" .. escape(title) .. "</title>",
    "<style>\n" .. STYLE .. "</style>\n</head>\n<body>\n",
  }, "\n")
end

html.CLOSING = "</body>\n</html>\n"

---@param tag string
---@param text string
---@param class? string
---@return string
function html.element(tag, text, class)
  return ("<%s%s>%s</%s>"):format(tag, class and (' class="%s"'):format(class) or "", escape(text), tag)
end

---@class snug.PlanColumn
---@field heading string
---@field field string of each row
---@field class? string

--- Writes a table, without the columns that no row has.
---@param class string
---@param columns snug.PlanColumn[]
---@param rows table<string, string|integer>[]
---@param write fun(...: string)
function html.write_table(class, columns, rows, write)
  local shown = {}
  write(('<table class="%s">\n<thead><tr>'):format(class))
  for _, column in ipairs(columns) do
    for _, row in ipairs(rows) do
      if row[column.field] then
        shown[#shown + 1] = column
        write(html.element("th", column.heading, column.class))
        break
      end
    end
  end
  write("</tr></thead>\n<tbody>\n")
  for _, row in ipairs(rows) do
    write("<tr>")
    for _, column in ipairs(shown) do
      write(html.element("td", tostring(row[column.field] or ""), column.class))
    end
    write("</tr>\n")
  end
  write("</tbody>\n</table>\n")
end

---@param count integer
---@param noun string
---@return string
function html.counted(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

return html
