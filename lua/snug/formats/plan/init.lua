--- A result as a plan to print and take to the saw: the parts that are left out, a page for each distinct
--- sheet, and the sheets needed. It is one HTML file, which has no scripts and refers to nothing else.

local container = require "snug.problem.container"
local html = require "snug.formats.plan.html"
local labels = require "snug.formats.svg.labels"
local lengths = require "snug.formats.plan.lengths"
local number = require "snug.util.number"
local page = require "snug.formats.plan.page"
local sheets = require "snug.formats.plan.sheets"

local plan = {}

local UNPLACED_COLUMNS = {
  { heading = "Part", field = "name" },
  { heading = "Material", field = "material" },
  { heading = "Size", field = "size", class = "figure" },
  { heading = "Qty", field = "count", class = "figure" },
  { heading = "Why", field = "reason" },
}

local STOCK_COLUMNS = {
  { heading = "Qty", field = "count", class = "strong" },
  { heading = "Material", field = "material" },
  { heading = "Stock", field = "name" },
  { heading = "Size", field = "size", class = "figure" },
  { heading = "Supply", field = "supply" },
  { heading = "Cost", field = "cost", class = "figure" },
  { heading = "Yield", field = "yield", class = "figure" },
  { heading = "Cut as sheet", field = "pages" },
}

--- Stock that is not cut has only a quantity, a material, a name and a size.
local UNUSED_COLUMNS = table.move(STOCK_COLUMNS, 1, 4, 1, {})

local function write_unplaced(result, write)
  local rows, total = {}, 0
  for index, entry in ipairs(result.unplaced) do
    local item = sheets.item(result.problem, entry.item)
    rows[index] = {
      name = item.name,
      material = result.problem.items[entry.item].material,
      size = item.size,
      count = entry.count,
      reason = entry.reason,
    }
    total = total + entry.count
  end
  write('<section class="unplaced">\n', html.element("h1", "Not in this plan: " .. html.counted(total, "part")))
  html.write_table("missing", UNPLACED_COLUMNS, rows, write)
  write("</section>\n")
end

local function percent(part, whole)
  return number.fixed(100 * part / whole, 1) .. "%"
end

local function containers_of(problem)
  return container.is_list(problem.container) and problem.container or { problem.container }
end

--- The count of a bin's container, if it has one.
local function count_on_hand(bin, problem)
  local given = containers_of(problem)[bin.container or 1]
  return given and given.count
end

--- A container with a count is stock on hand, and one without is bought as needed. A problem that counts none
--- says nothing of what is on hand, so its plan does not either.
local function has_stock_on_hand(problem)
  for _, given in ipairs(containers_of(problem)) do
    if given.count then
      return true
    end
  end
  return false
end

--- One row for each container and material.
local function stock_rows(list, problem)
  local rows, by_stock = {}, {}
  for index, sheet in ipairs(list) do
    local stock = ("%s\0%s\0%s"):format(sheet.bin.container, sheet.size, sheet.material or "")
    if not by_stock[stock] then
      by_stock[stock] = { first = sheet, count = 0, used_area = 0, indices = {} }
      rows[#rows + 1] = by_stock[stock]
    end
    local row = by_stock[stock]
    row.count, row.used_area = row.count + sheet.count, row.used_area + sheet.count * sheet.used_area
    table.insert(row.indices, index)
  end
  local tells_supply = has_stock_on_hand(problem)
  for _, row in ipairs(rows) do
    local bin = row.first.bin
    if tells_supply then
      local on_hand = count_on_hand(bin, problem)
      row.supply = on_hand and number.exact(on_hand) .. " on hand" or "to buy"
    end
    row.material, row.name = row.first.material, bin.id and labels.name_of(bin)
    row.size = lengths.with_unit(row.first.size, problem)
    row.cost = bin.cost and number.short(row.count * bin.cost)
    row.yield = percent(row.used_area, row.count * row.first.frame.area)
    row.pages = table.concat(row.indices, ", ")
  end
  return rows
end

--- The stock on hand that stays in the rack.
local function write_unused(list, problem, write)
  local used, rows = {}, {}
  for _, sheet in ipairs(list) do
    local index = sheet.bin.container or 1
    used[index] = (used[index] or 0) + sheet.count
  end
  for index, given in ipairs(problem.goal == "bins" and containers_of(problem) or {}) do
    local left = (given.count or 0) - (used[index] or 0)
    if left > 0 then
      rows[#rows + 1] = {
        count = number.exact(left),
        material = given.material,
        name = given.id and labels.name_of(given),
        size = lengths.with_unit(sheets.container_size(given, problem), problem),
      }
    end
  end
  if rows[1] then
    write(html.element("h2", "On hand, and not used"), "\n")
    html.write_table("stock unused", UNUSED_COLUMNS, rows, write)
  end
end

--- Such as "To buy: 3 sheets, for 180".
local function purchase_line(list, problem)
  local bought, cost = 0, 0
  for _, sheet in ipairs(list) do
    if not count_on_hand(sheet.bin, problem) then
      bought, cost = bought + sheet.count, cost and sheet.bin.cost and cost + sheet.count * sheet.bin.cost
    end
  end
  if bought == 0 then
    return "To buy: nothing"
  end
  return "To buy: " .. html.counted(bought, "sheet") .. (cost and ", for " .. number.short(cost) or "")
end

local function write_totals(list, problem, write)
  local bins, parts, cuts, cut_length, used_area, area, cost = 0, 0, 0, 0, 0, 0, 0
  for _, sheet in ipairs(list) do
    bins, parts = bins + sheet.count, parts + sheet.count * #sheet.parts
    cuts, cut_length = cuts + sheet.count * #sheet.cuts, cut_length + sheet.count * sheet.cut_length
    used_area, area = used_area + sheet.count * sheet.used_area, area + sheet.count * sheet.frame.area
    cost = cost and sheet.bin.cost and cost + sheet.count * sheet.bin.cost
  end
  local lines = { html.counted(parts, "part") .. " from " .. html.counted(bins, "sheet") }
  lines[#lines + 1] = cost and "Cost: " .. number.short(cost)
  lines[#lines + 1] = has_stock_on_hand(problem) and purchase_line(list, problem) or nil
  lines[#lines + 1] = "Yield: " .. percent(used_area, area)
  if cuts > 0 then
    local aside = (problem.margin or 0) > 0 and ", without trimming the margins" or ""
    local length = lengths.total(cut_length, problem)
    lines[#lines + 1] = ("Length of cut: %s in %s%s"):format(length, html.counted(cuts, "cut"), aside)
  end
  for _, line in ipairs(lines) do
    write(html.element("p", line, "total"), "\n")
  end
end

---@param result snug.Result
---@param write fun(...: string)
function plan.write(result, write)
  local problem, list = result.problem, sheets.list(result)
  write(html.opening(problem.name and problem.name .. ": cutting plan" or "Cutting plan"))
  if result.unplaced[1] then
    write_unplaced(result, write)
  end
  for index, sheet in ipairs(list) do
    page.write(sheet, ("Sheet %d of %d"):format(index, #list), problem, write)
  end
  write('<section class="page">\n')
  write(html.element("h1", problem.name and "Sheets needed for " .. problem.name or "Sheets needed"), "\n")
  if list[1] then
    html.write_table("stock", STOCK_COLUMNS, stock_rows(list, problem), write)
    write_totals(list, problem, write)
    write_unused(list, problem, write)
  else
    write(html.element("p", "None: no part is placed."), "\n")
  end
  write("</section>\n", html.CLOSING)
end

return plan
