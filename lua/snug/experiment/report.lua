--- An experiment as one HTML page, which needs no other file and runs no script.

local caveats = require "snug.experiment.caveats"
local columns = require "snug.experiment.columns"
local markup = require "snug.formats.svg.markup"
local plans = require "snug.experiment.plan"
local plots = require "snug.experiment.plots"
local svg = require "snug.formats.svg"
local tabulate = require "snug.experiment.tabulate"

local escape, fill = markup.escape, markup.fill

local HEAD = [[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #26303a; background: #f4f5f6; margin: 0 }
main { max-width: 1400px; margin: auto; padding: 24px 16px }
h1, h2 { margin: 0 0 8px; overflow-wrap: anywhere }
h2 { font-size: 1.2em }
p, figcaption, h2 small { color: #59636e; font-weight: normal }
section { background: #fff; border: 1px solid #dde1e4; border-radius: 8px; padding: 16px 20px; margin: 16px 0 }
.failures { border-color: #d55e00 }
nav { display: flex; flex-wrap: wrap; gap: 4px 16px; overflow-wrap: anywhere }
a { color: #0072b2 }
.scroll { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 4px 12px; text-align: left; vertical-align: top; border-bottom: 1px solid #e3e6e8 }
th { border-color: #26303a; white-space: nowrap }
td { white-space: pre-wrap }
tr:hover td { background: #f4f5f6 }
.number { text-align: right }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr)); gap: 16px }
figure { margin: 16px 0 0; max-width: 480px }
figure svg { width: 100%; height: auto }
.layout svg { max-height: 360px }
figcaption { font-size: 13px; text-align: center; overflow-wrap: anywhere }
@media print { body { background: none } section { break-inside: avoid } nav { display: none } }
</style>]]

local function counted(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

local function overview(findings)
  local plan = findings.plan
  return ("%s × %s × %s%s. %s recorded%s%s, with snug %s."):format(
    counted(#plan.instances, "instance"),
    counted(#plan.settings, "setting"),
    counted(#plan.seeds, "seed"),
    plan.shard and ", shard " .. table.concat(plan.shard, "/") or "",
    counted(#findings.records, "run"),
    findings.failed > 0 and (", of which %d failed"):format(findings.failed) or "",
    findings.missing > 0 and (", and %d still to make"):format(findings.missing) or "",
    escape(findings.records[1] and table.concat(plans.versions_of(findings.records), " and ") or plan.snug)
  )
end

local function table_of(rows)
  return '<div class="scroll">' .. tabulate(rows, "html") .. "</div>"
end

--- All pictures share the page's ids, so each gets its own prefix.
local function picture(result, prefix)
  local parts = {}
  result.problem.unit = nil -- or it would be drawn in hairlines, for a cutter
  svg.write(result, function(...)
    parts[#parts + 1] = table.concat { ... }
  end)
  return (
    table.concat(parts):gsub("^<%?.-%?>\n", ""):gsub(' id="', "%0" .. prefix):gsub('href="#', "%0" .. prefix)
  )
end

local function add_instance(page, findings, position)
  local instance, rows = findings.plan.instances[position], {}
  for index, setting in ipairs(findings.plan.settings) do
    rows[index] = findings:row(instance.name, setting.name)
  end
  local about = instance.goal .. (instance.known and fill(", known value %s (dashed)", instance.known) or "")
  page[#page + 1] =
    fill('<section id="instance-%s">\n<h2>%s <small>%s</small></h2>', position, escape(instance.name), about)
  page[#page + 1] = table_of(columns.readable(rows, "instance")) .. '\n<div class="figures">'
  for _, plot in ipairs(plots.elements(findings, position)) do
    page[#page + 1] = "<figure>" .. plot .. "</figure>"
  end
  local result, record = findings:best(instance.name)
  page[#page + 1] = result
    and fill(
      '<figure class="layout">%s<figcaption>Best layout: %s, seed %s</figcaption></figure>',
      picture(result, fill("layout-%s-", position)),
      escape(record.setting),
      record.seed
    )
  page[#page + 1] = "</div>\n</section>"
end

---@param findings snug.Findings
---@return string
return function(findings)
  local instances, title = findings.plan.instances, escape(findings.plan.name or "Experiment")
  local page = {
    HEAD,
    fill(
      "<title>%s</title>\n</head>\n<body>\n<main>\n<h1>%s</h1>\n<p>%s</p>",
      title,
      title,
      overview(findings)
    ),
  }
  if #instances > 1 then
    local links = {}
    for position, instance in ipairs(instances) do
      links[position] = fill('<a href="#instance-%s">%s</a>', position, escape(instance.name))
    end
    page[#page + 1] = "<nav>" .. table.concat(links, "\n") .. "</nav>"
    local totals, note = table_of(columns.readable(findings.totals)), caveats.partial_gap(findings)
    page[#page + 1] =
      fill("<section>\n<h2>All instances</h2>\n%s%s\n</section>", totals, note and fill("\n<p>%s</p>", note) or "")
  end
  local beaten = caveats.beaten(findings)
  page[#page + 1] = beaten
    and fill(
      '<section class="failures">\n<h2>Better than known</h2>\n<p>%s</p>\n%s\n</section>',
      caveats.BEATEN_ADVICE,
      table_of(beaten)
    )
  page[#page + 1] = findings:errors()
    and fill('<section class="failures">\n<h2>Errors</h2>\n%s\n</section>', table_of(findings:errors()))
  for position in ipairs(instances) do
    add_instance(page, findings, position)
  end
  return table.concat(page, "\n") .. "\n</main>\n</body>\n</html>"
end
