--- What a reader must be told so as not to misread the figures that depend on `known`.

local caveats = {}

caveats.BEATEN_ADVICE = "Some runs beat the known value. Unless they are new records, it is wrong or is for other"
  .. " rules, such as no rotation, and the gaps and successes mislead."

--- A header and a row for each instance and setting whose runs beat the known value.
---@param findings snug.Findings
---@return (string|number)[][]?
function caveats.beaten(findings)
  local rows = { { "instance", "setting", "known", "best", "runs that beat known" } }
  for _, row in ipairs(findings.rows) do
    if row.beat_known > 0 then
      rows[#rows + 1] = { row.instance, row.setting, row.known, row.best, row.beat_known }
    end
  end
  return rows[2] and rows
end

--- A sentence for the totals, if their gap leaves some instances out.
---@param findings snug.Findings
---@return string?
function caveats.partial_gap(findings)
  local has_gap, count, instances = {}, 0, #findings.plan.instances
  for _, row in ipairs(findings.rows) do
    if row.gap and not has_gap[row.instance] then
      has_gap[row.instance], count = true, count + 1
    end
  end
  local note = "The total gap covers only %d of the %d instances, since a gap needs a known value and a layout."
  return count > 0 and count < instances and note:format(count, instances) or nil
end

return caveats
