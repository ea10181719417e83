-- Random curved outlines, each as path data and as points that lie densely on its true curves.

local curves = {}

local SAMPLES = 60

local function between(least, most)
  return least + (most - least) * math.random()
end

local function polar(radius, angle)
  return { radius * math.cos(angle), radius * math.sin(angle) }
end

local function bezier_point(controls, t)
  while #controls > 1 do
    local fewer = {}
    for index = 2, #controls do
      local from, to = controls[index - 1], controls[index]
      fewer[index - 1] = { from[1] + t * (to[1] - from[1]), from[2] + t * (to[2] - from[2]) }
    end
    controls = fewer
  end
  return controls[1]
end

local function bezier(controls)
  local words = { ({ "L", "Q", "C" })[#controls - 1] }
  for index = 2, #controls do
    words[index] = ("%.17g %.17g"):format(table.unpack(controls[index]))
  end
  return table.concat(words, " "), function(t)
    return bezier_point(controls, t)
  end
end

-- A circular arc that bulges to either side, worked out from its chord and the angle that it spans.
local function arc(from, to)
  local sweep = between(0.3, 1.2) * (math.random(2) == 1 and 1 or -1)
  local dx, dy, lean = to[1] - from[1], to[2] - from[2], 0.5 / math.tan(sweep / 2)
  local x, y = from[1] + dx / 2 - lean * dy, from[2] + dy / 2 + lean * dx
  local radius, start = math.sqrt((from[1] - x) ^ 2 + (from[2] - y) ^ 2), math.atan(from[2] - y, from[1] - x)
  local text = ("A%.17g %.17g 25 0 %d %.17g %.17g"):format(radius, radius, sweep > 0 and 1 or 0, to[1], to[2])
  return text, function(t)
    local offset = polar(radius, start + t * sweep)
    return { x + offset[1], y + offset[2] }
  end
end

-- An outline around the origin, from 0.5 to 1.5 times `size` away, that runs either way round.
function curves.blob(size)
  local count, corners = math.random(6, 9), {}
  local step = 2 * math.pi / count * (math.random(2) == 1 and 1 or -1)
  for index = 1, count do
    corners[index] = polar(size * between(0.8, 1.1), index * step)
  end
  local words, samples = { ("M%.17g %.17g"):format(table.unpack(corners[1])) }, {}
  for index, from in ipairs(corners) do
    local degree, to, controls = math.random(0, 3), corners[index % count + 1], { from }
    for control = 1, degree - 1 do
      local repeats_end = degree == 3 and control == 1 and math.random(4) == 1
      controls[control + 1] = repeats_end and from
        or polar(size * between(0.55, 1.45), (index + control / degree) * step)
    end
    controls[#controls + 1] = to
    local text, point_at
    if degree == 0 then
      text, point_at = arc(from, to)
    else
      text, point_at = bezier(controls)
    end
    words[#words + 1] = text
    for sample = 1, SAMPLES do
      samples[#samples + 1] = point_at(sample / SAMPLES)
    end
  end
  return table.concat(words, " ") .. "Z", samples
end

-- How far a point lies inside a ring; negative outside.
function curves.depth(ring, point)
  local nearest, inside, from = math.huge, false, ring[#ring]
  for _, to in ipairs(ring) do
    local ex, ey, x, y = to[1] - from[1], to[2] - from[2], point[1] - from[1], point[2] - from[2]
    local t = math.min(1, math.max(0, (x * ex + y * ey) / (ex ^ 2 + ey ^ 2)))
    nearest = math.min(nearest, math.sqrt((x - t * ex) ^ 2 + (y - t * ey) ^ 2))
    inside = inside ~= ((y < 0) ~= (y < ey) and (x * ey < y * ex) == (ey > 0))
    from = to
  end
  return inside and nearest or -nearest
end

return curves
