--- Makes pictures for the manual of the files that go to a workshop: a printed plan, and an SVG for a cutter.

local workshop = {}

--- Those files have no background, and their black lines would be lost on a dark page.
local BACKGROUND = '<rect x="-10%" y="-10%" width="120%" height="120%" fill="#fff"/>\n'

local function saved_text(result, path)
  assert(result:save(path))
  local file <close> = assert(io.open(path))
  local text = file:read("a")
  assert(os.remove(path))
  return text
end

local function write(path, ...)
  local file = assert(io.open(path, "w"))
  assert(file:write(...))
  assert(file:close())
end

--- Cuts the numbers in a path to one decimal, to keep the file of a sheet with many parts small.
local function shortened(path_data)
  return (path_data:gsub("(%.%d)%d+", "%1"))
end

--- Saves the drawing on one page of a result's plan, with the plan's style.
---@param result snug.Result
---@param page integer
---@param path string
function workshop.save_plan_drawing(result, page, path)
  local plan, drawings = saved_text(result, path .. ".html"), {}
  for attributes, body in plan:gmatch("<svg(.-)>(.-)</svg>") do
    drawings[#drawings + 1] = { attributes = attributes, body = body:gsub(' d="[^"]*"', shortened) }
  end
  local opening = '<svg xmlns="http://www.w3.org/2000/svg" font-family="Helvetica, Arial, sans-serif"%s>\n'
  local drawing, style = drawings[page], plan:match("<style>.-</style>")
  write(path, opening:format(drawing.attributes), style, "\n", BACKGROUND, drawing.body, "</svg>\n")
end

--- Saves the SVG for a cutter on white, with its hairlines widened so that they show when it is scaled down.
---@param result snug.Result whose problem has a unit
---@param line_width number in that unit
---@param path string
function workshop.save_cutter_file(result, line_width, path)
  local head, rest = saved_text(result, path):match("^(.-</desc>\n)(.*)$")
  write(path, head, ("<style>g, path { stroke-width: %s; }</style>\n"):format(line_width), BACKGROUND, rest)
end

return workshop
