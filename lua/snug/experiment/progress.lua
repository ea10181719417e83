--- How far an experiment has come and how long it has left, as a bar on standard error.

local core = require "snug.core"

local CLEAR_LINE = "\r\27[K"
local BAR_WIDTH, REDRAW_SECONDS = 30, 0.1
--- Longer times are cut to this, so that they stay integers.
local MOST_SECONDS_SHOWN = 1e9

---@class snug.ExperimentProgress
---@field total integer
---@field settings table<string, {left: integer, done: integer, seconds: number, limit: number?}>
---@field done integer
---@field failed integer
---@field jobs integer
---@field visible boolean
---@field last_end number
---@field drawn? number when the bar was last drawn
local Progress = {}
Progress.__index = Progress

local function duration(seconds)
  local whole = math.ceil(math.min(seconds, MOST_SECONDS_SHOWN))
  return ("%d:%02d:%02d"):format(whole // 3600, whole // 60 % 60, whole % 60)
end

--- Settings differ most in their time, so each is judged by its own runs, or else by its limit.
---@return number? seconds
function Progress:time_left()
  local left, seconds, longest = 0, 0, 0
  for _, setting in pairs(self.settings) do
    seconds = seconds + setting.seconds
  end
  for _, setting in pairs(self.settings) do
    local each = setting.done > 0 and setting.seconds / setting.done
      or setting.limit
      or self.done > 0 and seconds / self.done
    if not each then
      return nil
    end
    left, longest = left + each * setting.left, math.max(longest, setting.left > 0 and each or 0)
  end
  local busy = math.max(1, math.min(self.jobs, self.total - self.done))
  return math.max(0, left / busy - math.min(core.clock() - self.last_end, longest))
end

---@return string
function Progress:text()
  local filled, left = BAR_WIDTH * self.done // math.max(self.total, 1), self:time_left()
  return ("[%s%s] %d/%d%s%s"):format(
    ("#"):rep(filled),
    ("."):rep(BAR_WIDTH - filled),
    self.done,
    self.total,
    self.failed > 0 and ("  %d failed"):format(self.failed) or "",
    left and ("  %s left"):format(duration(left)) or ""
  )
end

function Progress:draw()
  if self.visible and core.clock() - (self.drawn or -math.huge) >= REDRAW_SECONDS then
    self.drawn = core.clock()
    io.stderr:write(CLEAR_LINE, self:text())
  end
end

---@param record snug.Record
function Progress:count(record)
  local setting = self.settings[record.setting]
  setting.left, setting.done = setting.left - 1, setting.done + 1
  setting.seconds, self.last_end = setting.seconds + record.seconds, core.clock()
  self.done, self.failed = self.done + 1, self.failed + (record.status == "failed" and 1 or 0)
end

function Progress:__close()
  if self.drawn then
    io.stderr:write(CLEAR_LINE)
  end
end

--- The bar is wiped when the returned value is closed.
---@param runs snug.Run[] all of them, done or not
---@param settings table<string, snug.Options>
---@param jobs integer
---@param visible boolean
---@return snug.ExperimentProgress
function Progress.new(runs, settings, jobs, visible)
  local self = { total = #runs, done = 0, failed = 0, settings = {}, jobs = jobs, visible = visible }
  for _, run in ipairs(runs) do
    local setting = self.settings[run.setting]
      or { left = 0, done = 0, seconds = 0, limit = settings[run.setting].time }
    self.settings[run.setting], setting.left = setting, setting.left + 1
  end
  self.last_end = core.clock()
  return setmetatable(self, Progress)
end

return Progress
