--- What snug refuses to go beyond. docs/reference/limits.md lists these.

---@type table<string, number>
return {
  shortest_length = 1e-12,
  longest_length = 1e12,
  largest_number = 1e30,
  copies = 10000000,
  vertices = 50000, -- in one outline, and in its holes together
  vertices_in_all = 2000000,
  artwork_in_all = 2000000, -- segments, and bytes of text
  mask_cells = 4096 * 4096,
  mask_cells_in_all = 1 << 28,
  mask_rows_in_all = 10000000,
  angles = 3600,
  angles_in_all = 10000000,
  raster_cells = 1 << 27,
  population = 1000000,
  genes = 30000000,
  scored_copies = 1000000, -- with `minimize` or `maximize`
  separated_copies = 5000,
  fixed_bins = 1000,
  pins = 10000000, -- copies on nets, in one term
  packer_growth = 10000, -- times the container's longer side at first
  threads = 1024,
  file_bytes = 1 << 28,
  file_entries = 5000000, -- lines of text, or tables in JSON and Lua
  file_values = 25000000,
  file_depth = 32,
  script_milliseconds = 5000, -- for a Lua file, and more for a long one
  drawing_depth = 64,
  drawing_elements = 200000,
  drawing_points = 2000000,
  drawing_steps = 100000000,
  entity_bytes = 1 << 24,
}
