--- What the headings of a cut list mean, whatever their case, punctuation and unit.

local letters = require "snug.formats.cut_list.letters"
local numerals = require "snug.formats.cut_list.numerals"

local headings = {}

--- `remark` is known and of no use for packing. `rule` limits layouts in a way that snug does not keep.
--- `serial` may number the rows or count the copies.
---@alias snug.Meaning "width"|"length"|"height"|"depth"|"diameter"|"radius"|"inner_diameter"
---|"inner_radius"|"count"|"id"|"serial"|"rotate"|"oriented"|"value"|"cost"|"price"|"material"
---|"material_type"|"thickness"|"grain"|"enabled"|"rule"|"remark"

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
  id = [[id, name, names, label, part, piece, item, panel, component, part no, part number, part #, item no,
    item number, item #, ref, reference, mark, code, sku, designation, title, description, desc,
    bezeichnung, teil, nom, désignation, nombre, nome, naam, cable, pipe]],
  serial = "#, no, nr, number, num, n, pos, position, row, line, index",
  rotate = "rotate, rotation, rotatable, can rotate, may rotate, allow rotation, rotation allowed",
  oriented = "oriented",
  value = "value, profit",
  cost = "cost",
  price = "price, unit price, preis, prix",
  material = [[material, material name, materials, species, werkstoff, matériau, matière, materiale,
    materiaal]],
  material_type = "material type",
  thickness = [[thickness, material thickness, thick, thk, t, gauge, dicke, stärke, épaisseur, espesor,
    spessore, dikte]],
  grain = "grain, grain direction, grained, maserung, faserrichtung, fil, sens du fil, veta, venatura, nerf",
  enabled = "enabled, active, include, included",
  rule = [[stack id, group id, copies min, maximum weight, nesting length, maximum stackability,
    maximum weight after, eligibility id, left trim, right trim, bottom trim, top trim, priority]],
  remark = [[notes, note, comment, comments, remark, remarks, colour, color, finish, area, weight, date,
    customer, supplier, project, job, order, room, cabinet, edge, edging, edge banding]],
  unit = "unit, units, uom",
}

local MEANINGS, RANKS = {}, {}
for meaning, names in pairs(NAMES) do
  for position, name in names:gmatch("()([^,%s][^,]*)") do
    name = name:gsub(" ", "")
    MEANINGS[name], RANKS[name] = meaning, position
  end
end

local function set_of(words)
  local set = {}
  for word in words:gmatch("%S+") do
    set[word] = true
  end
  return set
end

--- Words that may stand before a heading without changing it, as in "Finished length".
local QUALIFIERS = set_of "part piece item panel cut cutting raw rough finished final net overall size"

--- Words that mark the size to which a part is sawn, before it is trimmed or edged.
local RAW = set_of "cut cutting raw rough brut brute roh"

local COUNT_PATTERNS =
  { " qty ", " quantity ", " count ", " pcs ", " copies ", "^ no of ", "^ number of ", "^ # of " }

local LONGEST_HEADING = 100

--- The words outside brackets, and the unit that is in brackets or comes last.
local function words_and_unit(text)
  local words, unit = {}, nil
  text = letters.fold(numerals.plain(text):gsub("(%l)(%u%l)", "%1 %2")):gsub(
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
---@field is_raw? boolean

--- The known name among the words, after any qualifiers and before a word such as "raw".
---@return string? name
---@return boolean? is_raw
local function known_name(words)
  local is_raw = #words > 1 and RAW[words[#words]]
  local last = is_raw and #words - 1 or #words
  for first = 1, last do
    local name = table.concat(words, "", first, last)
    if MEANINGS[name] then
      return name, is_raw
    elseif not QUALIFIERS[words[first]] then
      return nil
    end
    is_raw = is_raw or RAW[words[first]]
  end
end

---@param text string
---@return snug.Heading
function headings.read(text)
  -- Outside brackets, these signs belong to a script or to JSON.
  if #text > LONGEST_HEADING or text:gsub("%b()", ""):find("[={}]") then
    return { text = text }
  end
  local words, unit = words_and_unit(text)
  local name, is_raw = known_name(words)
  if name then
    return { text = text, name = name, meaning = MEANINGS[name], rank = RANKS[name], unit = unit, is_raw = is_raw }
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
