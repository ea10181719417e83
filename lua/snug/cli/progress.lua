--- One line of progress on standard error, rewritten in place.

local core = require "snug.core"
local number = require "snug.util.number"

local CLEAR_LINE = "\r\27[K"

---@class snug.ProgressLine
---@field show? fun(progress: snug.Progress) absent when standard error is no terminal

--- The line is wiped when the returned value is closed.
---@param noun string what the objective is called
---@return snug.ProgressLine
return function(noun)
  local line, shown = {}, false
  if core.stderr_is_terminal() then
    function line.show(progress)
      shown = true
      io.stderr:write(
        CLEAR_LINE,
        ("%s s  %s  %s %s%s"):format(
          number.fixed(progress.seconds, 1),
          progress.method,
          noun,
          progress.objective and number.short(progress.objective) or "-",
          progress.bound and "  bound " .. number.short(progress.bound) or ""
        )
      )
    end
  end
  return setmetatable(line, {
    __close = function()
      io.stderr:write(shown and CLEAR_LINE or "")
    end,
  })
end
