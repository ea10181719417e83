--- `snug.packer`: a container that is filled and emptied one rectangle at a time. src/packer keeps
--- the free room and the positions; this file checks what the user gives, and keeps the rest of each item.

local check = require "snug.util.check"
local containers = require "snug.problem.container"
local core = require "snug.core"
local import = require "snug.import"
local items = require "snug.problem.items"
local limits = require "snug.util.limits"
local number = require "snug.util.number"
local problems = require "snug.problem"
local refuse_search_options = require("snug.search.options").refuse_for
local rotation = require "snug.problem.rotation"
local tables = require "snug.util.tables"

---@class snug.PackerProblem
---@field container snug.Container with `width` and `height`
---@field rotate? snug.Rotate
---@field gap? number
---@field margin? number
---@field align? number
---@field name? string
---@field unit? snug.Unit

---@class snug.PackerPlacement
---@field x number
---@field y number
---@field width number as placed
---@field height number
---@field angle number
---@field id? string|number
---@field handle integer by which its packer knows it; no other placement has the same

---@class snug.Packer
---@field width number of the container
---@field height number
---@field count integer how many items it holds
local Packer = {}

local metatable = { __name = "snug.packer", __index = Packer }

--- The key of a packer's private state.
local STATE = {}

--- A handle is the item's key in its packer, plus this many for each addition to any packer so far.
--- So a packer tells its own placements without holding them, which spares Lua's collector.
local KEYS = limits.copies
local additions = 0

--- Items are kept in pages of this many, since growing one large table would stall an `add`.
local PAGE = 256

local function set_of(names)
  local set = {}
  for name in names:gmatch("%S+") do
    set[name] = true
  end
  return set
end

local PROBLEM_FIELDS = set_of "goal items container rotate gap margin align name unit"
local OFFERED_FIELDS = set_of "container rotate gap margin align name unit"
local CONTAINER_FIELDS = set_of "width height obstacles id"
local ITEM_FIELDS = set_of "shape width height id count value cluster rotate data"
local GROW_RULES = { width = check.length, height = check.length }

local function refuse_other_fields(value, place, fields)
  for _, key in ipairs(check.names(value)) do
    if not fields[key] and value[key] then
      local words = "a packer does not take it, since it only finds room for plain rectangles in a box; snug.solve does"
      check.fail(check.field(place, key), words)
    end
  end
end

--- The first of the angles at which a rectangle lies flat, and the first at which it lies turned.
local function quarter_turns(angles, place)
  local flat, turned
  for _, angle in ipairs(angles) do
    flat = flat or angle % 180 == 0 and angle % 360 or nil
    turned = turned or angle % 180 == 90 and angle % 360 or nil
  end
  if not (flat or turned) then
    check.fail(place, "a packer needs an angle that is a multiple of 90")
  end
  return flat, turned
end

local SHORTEST, LONGEST = limits.shortest_length, limits.longest_length
local getmetatable, next, type = getmetatable, next, type

--- The fast path, for a rectangle with at most an `id`. It gives nothing at anything else, faults
--- included, and leaves those to `read_any_item`.
local function read_plain_item(item)
  if type(item) ~= "table" or getmetatable(item) then
    return nil
  end
  local width, height, id = item[1], item[2], item.id
  if not width then
    width, height = item.width, item.height
  end
  local other_fields = -2 - (id and 1 or 0) - (item.shape == "rect" and 1 or 0)
  for _ in next, item do
    other_fields = other_fields + 1
  end
  if other_fields ~= 0 or type(width) ~= "number" or type(height) ~= "number" then
    return nil
  elseif width >= SHORTEST and width <= LONGEST and height >= SHORTEST and height <= LONGEST then
    return width, height, id and check.label(id, "item.id")
  end
  return nil
end

local function read_any_item(item)
  local clean = items.rule(item, "item")
  if clean.shape ~= "rect" then
    local words = "a packer takes only rectangles, got %s; snug.solve takes any shape"
    check.fail("item.shape", words, check.describe(clean.shape))
  elseif (clean.count or 1) ~= 1 then
    check.expected("item.count", "1, since a packer adds one copy at a time", clean.count)
  end
  refuse_other_fields(clean, "item", ITEM_FIELDS)
  return clean
end

local function state_of(self, name)
  if getmetatable(self) ~= metatable then
    check.fail(name, "expected a packer; call it as packer:%s()", name)
  end
  return self[STATE]
end

--- The page that holds a key's handle, and its index there. At the next index is the rest of the
--- item: its long form, or only its `id`, or false.
local function locate(state, key)
  return state.pages[key // PAGE + 1], key % PAGE * 2 + 1
end

local function add_page(state)
  local page = {}
  for at = 1, 2 * PAGE do
    page[at] = false
  end
  table.insert(state.pages, page)
end

--- Puts a rectangle in the lowest free place.
---@param item snug.Item
---@return snug.PackerPlacement? placement
---@return string? reason why there is none
function Packer:add(item)
  local state = state_of(self, "add")
  local solver, flat, turned = state.solver, state.flat, state.turned
  local width, height, id = read_plain_item(item)
  local rest = id or false
  if not width then
    rest = read_any_item(item)
    width, height, id = rest.width, rest.height, rest.id
    if rest.rotate ~= nil then
      flat, turned = quarter_turns(rotation.angles(rest.rotate, {}), "item.rotate")
    end
  end

  -- All that Lua must allocate comes first, so that running out of memory changes nothing.
  local placement = { x = 0, y = 0, width = width, height = height, angle = 0, id = id, handle = 0 }
  if state.count >= #state.pages * PAGE then
    add_page(state)
  end
  if state.count >= KEYS then
    check.fail("item", "the packer holds %d items, which is the limit", KEYS)
  end
  local x, y, angle, key = solver:add(width, height, flat, turned)
  if not x then
    return nil, "no free place is large enough"
  elseif angle == turned then
    placement.width, placement.height = height, width
  end
  additions = additions + 1
  local handle = additions * KEYS + key
  placement.x, placement.y, placement.angle, placement.handle = x, y, angle, handle
  -- This is `locate` written out, since even a call may need memory.
  local page, at = state.pages[key // PAGE + 1], key % PAGE * 2 + 1
  page[at], page[at + 1] = handle, rest
  state.count = state.count + 1
  self.count = state.count
  return placement
end

--- Frees the room of a placement that `add` gave.
---@param placement snug.PackerPlacement
function Packer:remove(placement)
  local state = state_of(self, "remove")
  local handle = type(placement) == "table" and placement.handle
  if handle == nil and placement.item then
    check.fail("placement", "comes from a result, and has no handle; keep the one that packer:add gave, and pass that")
  elseif handle == nil then
    check.fail("placement", "has no handle; pass the table that packer:add gave")
  elseif math.type(handle) ~= "integer" then
    check.expected("placement", "one that packer:add gave", placement)
  end
  local key = handle % KEYS
  local page, at = locate(state, key)
  if not (page and page[at] == handle) then
    check.fail("placement", "is not in this packer: it was removed already, or comes from another")
  end
  state.solver:remove(key)
  page[at], page[at + 1] = false, false
  state.count = state.count - 1
  self.count = state.count
end

--- Enlarges the container to the right and upwards. Nothing moves.
---@param size {width: number?, height: number?}
function Packer:grow(size)
  local state = state_of(self, "grow")
  local container = state.settings.container
  local wanted = check.record(size, "size", GROW_RULES)
  for _, side in ipairs { "width", "height" } do
    local length = wanted[side] or container[side]
    if length < container[side] or length > state.longest_side then
      local range = ("from %s to %s"):format(number.exact(container[side]), number.exact(state.longest_side))
      check.expected("size." .. side, "a length " .. range, length)
    end
    wanted[side] = length
  end
  state.solver:grow(wanted.width, wanted.height)
  container.width, container.height = wanted.width, wanted.height
  self.width, self.height = wanted.width, wanted.height
end

--- The layout as it stands, verified. Its `problem` has the goal "fill" and the items now held.
---@return snug.Result
function Packer:result()
  local state = state_of(self, "result")
  local held, placements = {}, {}
  for key = 0, state.solver:key_count() - 1 do
    local x, y, angle, width, height = state.solver:get(key)
    if x then
      local page, at = locate(state, key)
      local rest = page[at + 1]
      held[#held + 1] = type(rest) == "table" and rest or { width, height, id = rest or nil }
      placements[#held] = { item = #held, x = x, y = y, angle = angle }
    end
  end
  local result = import(tables.merge(state.settings, { items = held }), { placements = placements })
  if result.status ~= "feasible" then
    error("snug: the packer made an invalid layout, which is a bug: " .. select(2, result:verify()), 0)
  end
  result.method = "packer"
  return result
end

--- Frees the packer's memory, as `<close>` and the collector also do.
function Packer:close()
  local state = state_of(self, "close")
  state.solver:close()
end

metatable.__close = Packer.close

--- Keys that no problem has are named here, so that the advice lists only what a packer takes.
local function refuse_unknown_keys(problem)
  if problem.width or problem.height then
    local advice = "belongs in the container; write snug.packer { container = { width = ..., height = ... } }"
    check.fail(problem.width and "width" or "height", advice)
  end
  refuse_search_options(problem, "", "packer")
  for key in pairs(problem) do
    if not problems.RULES[key] then
      check.unknown_key("", key, OFFERED_FIELDS)
    end
  end
  local given = problem.container
  for key in pairs(type(given) == "table" and given[1] == nil and given or {}) do
    if not containers.RULES[key] then
      check.unknown_key("container", key, CONTAINER_FIELDS)
    end
  end
end

local function validate(problem)
  refuse_unknown_keys(check.table(problem, "problem"))
  local goal = problem.goal
  if goal ~= nil and goal ~= "fill" then
    check.expected("goal", '"fill" or none, since a packer fills one container', goal)
  elseif problem.items ~= nil and #check.list(problem.items, "items") > 0 then
    check.fail("items", "a packer starts empty; give it each item with packer:add")
  end
  local model = problems.validate(tables.merge(problem, { goal = "fill", items = {} }))
  refuse_other_fields(model.settings, "", PROBLEM_FIELDS)
  refuse_other_fields(model.settings.container, "container", CONTAINER_FIELDS)
  return model
end

--- Makes an empty container, to fill and empty one rectangle at a time.
---@param problem snug.PackerProblem
---@return snug.Packer
return function(problem)
  local model = validate(problem)
  local container, align = model.settings.container, model.settings.align
  local state = { settings = model.settings, pages = {}, count = 0 }
  state.flat, state.turned = quarter_turns(model.angles, "rotate")
  state.longest_side = math.min(LONGEST, math.max(container.width, container.height) * limits.packer_growth)
  local instance <close> = core.instance(model)
  local solver, keeps_align = core.packer(instance, align)
  if not keeps_align then
    solver:close()
    check.expected("align", "a length with fewer digits, for a packer of this size", align)
  end
  state.solver = solver
  return setmetatable({ width = container.width, height = container.height, count = 0, [STATE] = state }, metatable)
end
