--- The methods, by name. Each is one module in this folder, which says what options it takes, what
--- problems it refuses, and which solvers it runs. A method must refuse a problem with a rule that it
--- cannot keep; shared/refuses.lua has the common reasons.

local methods = {}

---@class snug.Method
---@field options table<string, snug.Rule> its own, beside those that all share
---@field refuses fun(model: snug.Model): string? why it cannot solve a problem, to follow its name
---@field solve fun(search: snug.Search, options: table) runs solvers through the search, which keeps the best

---@alias snug.MethodName
---| "auto"
---| "skyline"
---| "beam"
---| "exact"
---| "randomized"
---| "mip"
---| "guillotine"
---| "grid"
---| "smooth"
---| "ordered"
---| "concurrent"
---| "repair"
---| "nest"
---| "anneal"

methods.NAMES = {
  "auto",
  "skyline",
  "beam",
  "exact",
  "randomized",
  "mip",
  "guillotine",
  "grid",
  "smooth",
  "ordered",
  "concurrent",
  "repair",
  "nest",
  "anneal",
}

---@param name string one of `methods.NAMES`
---@return snug.Method
function methods.get(name)
  return (require("snug.methods." .. name))
end

return methods
