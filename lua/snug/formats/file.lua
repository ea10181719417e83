--- Whole files in and out.

local check = require "snug.util.check"
local core = require "snug.core"
local limits = require "snug.util.limits"

local file = {}

local CHUNK_BYTES = 1 << 20

file.name = check.rule("a file name", function(value)
  return type(value) == "string" and value ~= "" and not value:find("\0", 1, true)
end)

--- In lower case, without the dot.
---@param path string
---@return string
function file.extension(path)
  return (path:match("%.([^./]*)$") or ""):lower()
end

--- The system's reason alone, without the path that `io.open` puts before it.
local function reason(message)
  return message:match(".*: (.*)$") or message
end

--- Shows the rest of a file to `checker`, and keeps none of it.
local function check_rest(handle, chunk, checker)
  while checker and chunk do
    checker(chunk)
    chunk = handle:read(CHUNK_BYTES)
  end
end

---@class snug.ReadOptions
---@field checker_for? fun(start: string): fun(chunk: string)? may refuse a large file before it is held whole
---@field any_size? boolean lifts the limit for a file that has a size, unlike a pipe

---@param path string
---@param options? snug.ReadOptions
---@return string? bytes
---@return string? reason
function file.read(path, options)
  options = options or {}
  if not (io and io.open) then
    return nil, "cannot read: this host has no io library"
  end
  local handle <close>, message = io.open(path, "rb")
  if not handle then
    return nil, "cannot read: " .. reason(message)
  end
  local chunks, size = {}, 0
  while true do
    local chunk, failure = handle:read(CHUNK_BYTES)
    if failure then
      return nil, "cannot read: " .. failure
    elseif not chunk then
      return table.concat(chunks)
    end
    chunks[#chunks + 1], size = chunk, size + #chunk
    -- Pipes cannot seek, so the running total is checked as well.
    local whole = #chunks == 1 and handle:seek("end") or 0
    if math.max(size, whole) > limits.file_bytes and not (options.any_size and whole >= size) then
      return nil, ("cannot read: it is larger than the limit of %d MiB"):format(limits.file_bytes >> 20)
    elseif whole >= size then
      handle:seek("set", size)
      check_rest(handle, chunk, whole > size and options.checker_for and options.checker_for(chunk))
      -- Reading it all at once takes a third less memory than joining chunks.
      handle:seek("set")
      chunk, failure = handle:read(whole)
      return chunk, not chunk and "cannot read: " .. (failure or "it has shrunk") or nil
    end
  end
end

local function open_draft(path)
  if not (io and io.open and os and os.rename) then
    return nil, "cannot write: this host has no io or os library"
  end
  local unique = ("%p%x"):format({}, math.floor(core.clock() * 1e9))
  local draft = { path = ("%s.%s.tmp"):format(path, unique) }
  local handle, message = io.open(draft.path, "wb")
  if not handle then
    return nil, "cannot write: " .. reason(message)
  end
  draft.handle = handle
  return setmetatable(draft, {
    __close = function()
      if io.type(handle) == "file" then
        handle:close()
      end
      os.remove(draft.path)
    end,
  })
end

--- Whether a file could be made at `path`. Nothing is left behind.
---@param path string
---@return true? writable
---@return string? reason
function file.probe(path)
  local draft <close>, message = open_draft(path)
  return draft and true, message
end

--- Has a draft written beside `path` and then renames it, so that a failure leaves an older file whole.
---@param path string
---@param fill fun(draft: {path: string, handle: file*}): string? returns why it failed, if it did
---@return true? written
---@return string? reason
function file.replace(path, fill)
  local draft <close>, failure = open_draft(path)
  if not draft then
    return nil, failure
  end
  failure = fill(draft) or select(2, draft.handle:close()) or select(2, os.rename(draft.path, path))
  if failure then
    return nil, "cannot write: " .. reason(failure)
  end
  return true
end

---@param path string
---@param produce fun(write: fun(...: string))
---@return true? written
---@return string? reason
function file.write(path, produce)
  return file.replace(path, function(draft)
    local failure
    produce(function(...)
      failure = failure or select(2, draft.handle:write(...))
    end)
    return failure
  end)
end

return file
