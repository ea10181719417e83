--- What a cut list has that the problem lacks, as the third result of `snug.load`.

local check = require "snug.util.check"

---@class snug.Notes
---@field path string
---@field skipped snug.Skipped[]
---@field unknown string[] the headings that snug does not know
---@field unknown_line? integer
---@field lacks_names? boolean no column gives the id
---@field doubts table<string, {note: snug.Skipped, count: integer}> by heading
---@field others snug.Notes[] those of the files that were read with this one
local Notes = {}
Notes.__index = Notes

local MOST_NAMED_COLUMNS = 12

---@param path string
---@return snug.Notes
function Notes.new(path)
  return setmetatable({ path = path, skipped = {}, unknown = {}, doubts = {}, others = {} }, Notes)
end

---@param line integer
---@param element "column"|"row"|"cell"|"file"|"list"
---@param id? string the column's heading, or the row's name
---@param reason string
function Notes:add(line, element, id, reason)
  local name = id and element .. " " .. check.describe(id) or element
  local message = ("%s:%d: skipped the %s: %s"):format(self.path, line, name, reason)
  table.insert(self.skipped, { line = line, element = element, id = id, reason = reason, message = message })
end

--- An empty cell that has a meaning. It is no fault, so the message does not call it skipped.
---@param line integer
---@param heading string
---@param meaning string
function Notes:add_empty_cell(line, heading, meaning)
  self:add(line, "cell", heading, "it is empty, so " .. meaning)
  local message = ("%s:%d: %s is empty, so %s"):format(self.path, line, check.describe(heading), meaning)
  self.skipped[#self.skipped].message = message
end

--- A cell that snug cannot follow, so that the layout may not be what was meant. A column gets one such note.
---@param line integer
---@param heading string
---@param reason string
function Notes:add_doubt(line, heading, reason)
  local doubt = self.doubts[heading]
  if doubt then
    doubt.count = doubt.count + 1
  else
    self:add(line, "cell", heading, reason)
    self.doubts[heading] = { note = self.skipped[#self.skipped], count = 1 }
  end
end

---@param line integer
---@param heading string
function Notes:add_unknown_column(line, heading)
  self.unknown_line = line
  table.insert(self.unknown, heading)
end

--- Notes for another file, which are listed with these.
---@param path string
---@return snug.Notes
function Notes:for_file(path)
  local other = Notes.new(path)
  table.insert(self.others, other)
  return other
end

--- One note for all of a file's unknown columns.
local function unknown_columns(notes)
  local count, names = #notes.unknown, {}
  for index = 1, math.min(count, MOST_NAMED_COLUMNS) do
    names[index] = check.describe(notes.unknown[index])
  end
  local listed = table.concat(names, ", ") .. (count > #names and (" and %d more"):format(count - #names) or "")
  local noun, reason = "columns", "snug does not know them"
  if count == 1 then
    noun, reason = "column", "snug does not know it"
  end
  reason = reason .. (notes.lacks_names and '; a column of names should be headed "Name"' or "")
  return {
    line = notes.unknown_line,
    element = "column",
    id = table.concat(notes.unknown, ", "),
    reason = reason,
    message = ("%s:%d: skipped the %s %s: %s"):format(notes.path, notes.unknown_line, noun, listed, reason),
  }
end

--- The notes that matter most come first: doubts, columns that change the answer, then rows and cells by line,
--- and last the unknown columns. Gives nil if there is none.
---@return snug.Skipped[]?
function Notes:in_order()
  local files, ordered, ranks = { self, table.unpack(self.others) }, {}, {}
  for file_number, notes in ipairs(files) do
    for _, entry in ipairs(notes.skipped) do
      ordered[#ordered + 1] = entry
      ranks[entry] = { entry.element == "column" and 1 or 2, file_number, entry.line, #ordered }
    end
    for _, doubt in pairs(notes.doubts) do
      local note, more = doubt.note, doubt.count > 1 and (" (and likewise %d more)"):format(doubt.count - 1) or ""
      ranks[note][1], note.reason, note.message = 0, note.reason .. more, note.message .. more
    end
  end
  table.sort(ordered, function(one, other)
    for index, rank in ipairs(ranks[one]) do
      if rank ~= ranks[other][index] then
        return rank < ranks[other][index]
      end
    end
    return false
  end)
  for _, notes in ipairs(files) do
    ordered[#ordered + 1] = notes.unknown[1] and unknown_columns(notes) or nil
  end
  return ordered[1] and ordered
end

return Notes
