--- Runs in the host, where `snug` is a global: keeps a glyph atlas while text comes and goes.

local FRAMES, GLYPHS_A_FRAME, LARGEST_SIDE = 300, 60, 512

local atlas <close> = snug.packer { container = { width = 128, height = 128 }, gap = 1, margin = 1 }
local cached, evictions = {}, 0

-- The cached glyphs form a ring, from the most recently drawn to the least.
local ring = {}
ring.older, ring.newer = ring, ring

local function unlink(glyph)
  glyph.older.newer, glyph.newer.older = glyph.newer, glyph.older
end

local function mark_as_drawn(glyph)
  glyph.older, glyph.newer = ring.older, ring
  ring.older.newer, ring.older = glyph, glyph
end

local function make_room()
  if atlas.width < LARGEST_SIDE then
    atlas:grow { width = 2 * atlas.width, height = 2 * atlas.height } -- and copy the texture into a larger one
  else
    local oldest = ring.newer
    atlas:remove(oldest.placement)
    unlink(oldest)
    cached[oldest.placement.id], evictions = nil, evictions + 1
  end
end

--- Stands for asking the font.
local function measure(code)
  return { width = 5 + code * 37 % 17, height = 10 + code * 53 % 19, id = code }
end

local function place_of(code)
  local glyph = cached[code]
  if glyph then
    unlink(glyph)
  else
    local item = measure(code)
    local placement = atlas:add(item)
    while not placement do
      make_room()
      placement = atlas:add(item)
    end
    glyph = { placement = placement } -- and paint the glyph at placement.x, placement.y
    cached[code] = glyph
  end
  mark_as_drawn(glyph)
  return glyph.placement
end

math.randomseed(1)
for frame = 1, FRAMES do
  for _ = 1, GLYPHS_A_FRAME do
    place_of(10 * frame + math.random(400)) -- a game would draw from this part of the texture
  end
end

local summary = "%d glyphs in %d by %d, %.0f%% full, after %d evictions"
return summary:format(atlas.count, atlas.width, atlas.height, 100 * atlas:result().density, evictions)
