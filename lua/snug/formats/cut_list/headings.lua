--- What the headings of a cut list mean, whatever their case, punctuation and unit.

local numerals = require "snug.formats.cut_list.numerals"

local headings = {}

--- `remark` is known and of no use for packing. `stock` is too, but parts that differ in it seldom
--- share a sheet. `serial` may number the rows or count the copies.
---@alias snug.Meaning "width"|"length"|"height"|"depth"|"diameter"|"radius"|"inner_diameter"
---|"inner_radius"|"count"|"id"|"serial"|"rotate"|"oriented"|"value"|"cost"|"stock"|"remark"

--- Of several columns that could give the id, the one that comes first here does.
local NAMES = {
  width = "width, w, wide, wid, wdth, breadth, b, breite, largeur, ancho, larghezza, breedte",
  length = "length, l, len, long, lgth, länge, laenge, longueur, largo, lunghezza, lengte",
  height = "height, h, high, ht, hgt, höhe, hoehe, hauteur, alto, altezza, hoogte",
  depth = "depth, deep, tiefe, profondeur",
  diameter = [[diameter, dia, diam, ø, ⌀, od, outer diameter, outside diameter, outer dia, durchmesser,
    diamètre, diámetro, diametro]],
  radius = "radius, r, outer radius",
  inner_diameter = "inner diameter, inside diameter, inner dia, bore",
  inner_radius = "inner radius",
  count = [[qty, quantity, count, copies, pcs, pc, pieces, amount, demand, q, qnty, quant, qt, no off, off,
    anzahl, menge, stück, stk, quantité, qté, qte, cantidad, quantità, aantal]],
  id = [[id, name, label, part, piece, item, panel, component, part no, part number, part #, item no,
    item number, item #, ref, reference, mark, code, sku, designation, title, description, desc,
    bezeichnung, teil, nom, désignation, nombre, nome, naam]],
  serial = "#, no, nr, number, num, n, pos, position, row, line, index",
  rotate = "rotate, rotation, rotatable, can rotate, may rotate, allow rotation, rotation allowed",
  oriented = "oriented",
  value = "value, profit",
  cost = "cost",
  stock = "material, thickness, thick, thk, t, gauge, dicke, stärke, épaisseur",
  remark = [[notes, note, comment, comments, remark, remarks, colour, color, finish, price, unit price, area,
    weight, date, customer, supplier, project, job, order, room, cabinet, edge, edging, edge banding]],
  unit = "unit, units, uom",
}

local MEANINGS, RANKS = {}, {}
for meaning, names in pairs(NAMES) do
  for position, name in names:gmatch("()([^,%s][^,]*)") do
    name = name:gsub(" ", "")
    MEANINGS[name], RANKS[name] = meaning, position
  end
end

--- Words that may stand before a heading without changing it, as in "Finished length".
local QUALIFIERS = {}
for word in ("part piece item panel cut cutting finished final net overall size"):gmatch("%S+") do
  QUALIFIERS[word] = true
end

local COUNT_PATTERNS =
  { " qty ", " quantity ", " count ", " pcs ", " copies ", "^ no of ", "^ number of ", "^ # of " }

local LONGEST_HEADING = 100

local function lower_case(text)
  return (
    text:lower():gsub("\195([\128-\150\152-\158])", function(second) -- À to Þ in UTF-8
      return "\195" .. string.char(second:byte() + 32)
    end)
  )
end

--- The words outside brackets, and the unit that is in brackets or comes last.
local function words_and_unit(text)
  local words, unit = {}, nil
  text = lower_case(numerals.plain(text):gsub("(%l)(%u%l)", "%1 %2")):gsub(
    "[(%[]([^)%]]*)[)%]]",
    function(inside)
      unit = unit or numerals.unit_named(inside:gsub("^ *in +(%S)", "%1"):match("^ *(.-)%.? *$"))
      return " "
    end
  )
  for word in text:gsub('"', ' " '):gmatch('[%w#"\128-\255]+') do
    words[#words + 1] = word
  end
  if #words > 1 and numerals.unit_named(words[#words]) then
    unit = numerals.unit_named(table.remove(words))
    words[#words] = words[#words] ~= "in" and words[#words] or nil
  end
  return words, unit
end

---@class snug.Heading
---@field text string
---@field meaning? snug.Meaning|"unit"
---@field name? string without case, spaces, punctuation and unit
---@field rank? number the lower, the surer
---@field unit? string

---@param text string
---@return snug.Heading
function headings.read(text)
  if #text > LONGEST_HEADING or text:find("[={}]") then
    return { text = text }
  end
  local words, unit = words_and_unit(text)
  for first = 1, #words do
    local name = table.concat(words, "", first)
    if MEANINGS[name] then
      return { text = text, name = name, meaning = MEANINGS[name], rank = RANKS[name], unit = unit }
    elseif not QUALIFIERS[words[first]] then
      break
    end
  end
  local spaced = " " .. table.concat(words, " ") .. " "
  for _, pattern in ipairs(COUNT_PATTERNS) do
    if spaced:find(pattern) and not spaced:find(" hole") then
      return { text = text, meaning = "count", rank = math.huge }
    end
  end
  return { text = text, name = table.concat(words) }
end

return headings
