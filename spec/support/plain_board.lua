-- The raster paper's board as a plain matrix of counts, rows from the top.

local Board = {}
Board.__index = Board

function Board.new(rows, columns, ring)
  return setmetatable({ rows = rows, columns = columns, ring = ring, cells = {} }, Board)
end

function Board:holds(row, column)
  return row >= 1 and row <= self.rows and column >= 1 and column <= self.columns
end

function Board:get(row, column)
  if not self:holds(row, column) then
    return self.ring and 1 or 0
  end
  return self.cells[row * 1000 + column] or 0
end

-- Returns the cells that overlap and those that fall outside.
function Board:add(bitmap, top, left, amount)
  local overlap, outside = 0, 0
  for index, cells in ipairs(bitmap.rows) do
    for offset in cells:gmatch("()#") do
      local row, column = top + index - 1, left + offset - 1
      if self:holds(row, column) then
        overlap = overlap + math.min(1, self:get(row, column))
        self.cells[row * 1000 + column] = self:get(row, column) + amount
      else
        outside = outside + 1
      end
    end
  end
  return overlap, outside
end

-- Total ones and adjacent ones, over the whole matrix.
function Board:metrics()
  local ones, windows = 0, 0
  for row = 0, self.rows do
    for column = 0, self.columns do
      if self:get(row, column) == 1 then
        ones = ones + (self:holds(row, column) and 1 or 0)
        local full = self:get(row + 1, column) == 1 and self:get(row, column + 1) == 1
        windows = windows + (full and self:get(row + 1, column + 1) == 1 and 1 or 0)
      end
    end
  end
  return ones, windows
end

return Board
