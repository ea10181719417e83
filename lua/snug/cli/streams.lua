--- How the commands write, and fail when they cannot.

local file = require "snug.formats.file"

local streams = {}

--- Like `assert`, but the message gets no position.
---@generic T
---@param value T?
---@param message? string
---@return T
function streams.must(value, message)
  return value or error(message, 0)
end

---@param ... string
function streams.output(...)
  local written, reason = io.stdout:write(...)
  streams.must(written, "standard output: " .. tostring(reason))
end

--- A long search should not end in finding that its result cannot be saved.
---@param paths string[]
---@param writer_for fun(path: string, is_result: true) raises for a format that it does not know
function streams.expect_writable(paths, writer_for)
  for _, path in ipairs(paths) do
    writer_for(path, true)
    local writable, reason = file.probe(path)
    streams.must(writable, ("%s: %s"):format(path, reason))
  end
end

return streams
