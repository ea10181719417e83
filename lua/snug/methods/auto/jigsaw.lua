--- The stage of `auto` for polygons whose edges match, which looks for sheets without waste. The solver is
--- src/jigsaw. See docs/methods/jigsaw.md.

local jigsaw = {}

--- The search gives up if it has no full sheet after this share of the whole budget.
local PATIENCE = 0.03

--- The share of the remaining budget for adding the copies that the full sheets leave.
local REST_SHARE = 0.1

local WORK_AN_EFFORT, EFFORT_A_SECOND = 1e6, 1000

---@param search snug.Search
---@return boolean
function jigsaw.suits(search)
  local model = search.model
  return (model.goal == "bins" or model.goal == "fill") and not search.remainder and search:best_layout() ~= nil
end

---@param search snug.Search
---@param share number of the remaining budget
function jigsaw.pack(search, share)
  -- The solver has one thread, so further ones add nothing to what a time is worth.
  local effort = search.effort or search.options.time * EFFORT_A_SECOND
  local outcome = search:try_run("jigsaw", { patience = PATIENCE * WORK_AN_EFFORT * effort }, share)
  if outcome.layout and outcome.missing > 0 and search.model.goal == "bins" and search:continues() then
    search:try_run("mend", { start = outcome.layout, changed = {} }, REST_SHARE, "jigsaw")
  end
end

return jigsaw
