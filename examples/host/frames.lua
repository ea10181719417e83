--- Runs in the host, where `snug` is a global: nests parts while frames go on being drawn.

local ell = { { 0, 0 }, { 3, 0 }, { 3, 1 }, { 1, 1 }, { 1, 2 }, { 0, 2 } }
local problem = {
  goal = "square",
  items = { snug.polygon(ell, { count = 9, rotate = "free" }), snug.circle(0.7, { count = 5 }) },
}

local job <close> = snug.start(problem, { effort = 300 })
local shown, layouts = nil, 0
while not job:poll(1 / 60) do -- a game would call job:poll() and spend the frame on its own work
  local best = job:best()
  if best ~= shown then
    shown, layouts = best, layouts + 1
  end
end
return ("a side of %.3f, after showing %d layouts"):format(job:wait().width, layouts)
