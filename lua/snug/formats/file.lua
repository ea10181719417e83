--- Whole files in and out.

local ascii = require "snug.util.ascii"
local check = require "snug.util.check"
local core = require "snug.core"
local limits = require "snug.util.limits"

local file = {}

local CHUNK_BYTES = 1 << 20

--- No system follows a longer chain of symbolic links.
local MOST_LINKS = 64

file.name = check.rule("a file name", function(value)
  return type(value) == "string" and value ~= "" and not value:find("\0", 1, true)
end)

--- In lower case, without the dot.
---@param path string
---@return string
function file.extension(path)
  return ascii.lower(path:match("%.([^./]*)$") or "")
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

--- With its last slash, or "" for the current folder.
local function folder_of(path)
  return path:match("^.*/") or ""
end

--- Where a chain of symbolic links ends, whether or not a file is there.
local function follow_links(path)
  for _ = 1, MOST_LINKS do
    local target = core.read_link(path)
    if not target then
      break
    end
    path = target:find("^/") and target or folder_of(path) .. target
  end
  return path
end

--- What is at `path`, if it may be written. A stream is a pipe or a device.
---@param path string
---@return "absent"|"file"|"hard-linked"|"stream"|nil kind
---@return string? reason
function file.writable_kind(path)
  if not (io and io.open and os and os.rename) then
    return nil, "cannot write: this host has no io or os library"
  end
  local kind, message = core.writable_kind(path)
  return kind, message and "cannot write: " .. message
end

--- A file being written. If it has a `target`, it is a temporary one that is to take the target's place.
---@class snug.FileDraft
---@field path string
---@field handle? file*
---@field target? string
local Draft = {}

function Draft:__close()
  if io.type(self.handle) == "file" then
    self.handle:close()
  end
  if self.target then
    os.remove(self.path)
  end
end

--- A stream cannot be replaced, so it is its own draft. Other drafts have short names, since the
--- target's may be as long as a name can be.
local function new_draft(path, kind)
  if kind == "stream" then
    return setmetatable({ path = path }, Draft)
  end
  local target = follow_links(path)
  local name = ("%s.snug-%p%x.tmp"):format(folder_of(target), {}, math.floor(core.clock() * 1e9))
  local draft = setmetatable({ path = name, target = target }, Draft)
  local created, message = core.create_file(name, kind ~= "absent")
  return created and draft, message
end

--- Returns why it failed, if it did, as the next two functions do.
local function sync_and_close(handle)
  return select(2, handle:flush()) or select(2, core.sync(handle)) or select(2, handle:close())
end

local function copy_over_target(draft)
  local from <close>, unreadable = io.open(draft.path, "rb")
  if not from then
    return unreadable
  end
  local to <close>, failure = io.open(draft.target, "wb")
  for chunk in from:lines(CHUNK_BYTES) do
    failure = failure or select(2, to:write(chunk))
  end
  return failure or sync_and_close(to)
end

local function put_in_place(draft, kind)
  if kind == "file" then
    core.copy_permissions(draft.target, draft.handle)
  end
  local failure = sync_and_close(draft.handle)
  if failure or kind == "stream" then
    return failure
  elseif kind == "hard-linked" then
    return copy_over_target(draft) -- Renaming would leave the file's other names with the old contents.
  end
  failure = select(2, os.rename(draft.path, draft.target))
  -- The new name lasts through a crash only once its folder is synced, which not every system allows.
  local folder <close> = io.open(folder_of(draft.target) .. ".", "rb")
  if folder then
    core.sync(folder)
  end
  return failure
end

--- Whether `path` could be written. Nothing is changed or left behind.
---@param path string
---@return true? writable
---@return string? reason
function file.probe(path)
  local kind, refusal = file.writable_kind(path)
  if not kind then
    return nil, refusal
  end
  local draft <close>, failure = new_draft(path, kind)
  return draft and true, failure and "cannot write: " .. failure
end

--- Has a draft written beside `path` and then renames it, so that a failure leaves an older file whole.
---@param path string
---@param fill fun(draft: snug.FileDraft): string? returns why it failed, if it did
---@return true? written
---@return string? reason
function file.replace(path, fill)
  local kind, refusal = file.writable_kind(path)
  if not kind then
    return nil, refusal
  end
  local draft <close>, failure = new_draft(path, kind)
  if draft then
    draft.handle, failure = io.open(draft.path, "wb")
  end
  failure = failure or fill(draft) or put_in_place(draft, kind)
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
