--- JSON: snug's own files, and those of OR-Datasets, jagua-rs and PackingSolver.

local jagua = require "snug.formats.benchmarks.jagua"
local or_datasets = require "snug.formats.benchmarks.or_datasets"
local packingsolver_json = require "snug.formats.benchmarks.packingsolver_json"
local source = require "snug.formats.source"
local serialise = require "snug.formats.serialise"

local json = {}

---@param text string
function json.recognises(text)
  return text:find('^%s*{%s*["}]') or text:find("^%s*%[")
end

---@param text string
---@return snug.Document
function json.read(text)
  local syntax = require "snug.formats.json_syntax"
  syntax.limit(text)
  syntax.check(text)
  if not text:find("^%s*{") then
    source.fail(1, "expected a JSON object with a problem or a result")
  end
  local document = {
    data = require("dkjson").decode(text, 1, nil, nil, nil),
    locate = function(place)
      return syntax.locate(text, place)
    end,
  }
  for _, dialect in ipairs { or_datasets, jagua, packingsolver_json } do
    if dialect.recognises(document.data) then
      return dialect.convert(document)
    end
  end
  return document
end

---@param data table
---@param write fun(...: string)
function json.write(data, write)
  local quote = require("dkjson").quotestring
  local function key(name)
    return quote(name) .. ": "
  end
  serialise.write(data, write, { list = { "[", "]" }, key = key, quote = quote })
end

return json
