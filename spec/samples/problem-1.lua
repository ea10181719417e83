return {
  format = "snug-problem",
  version = 1,
  name = "every shape",
  goal = "fill",
  container = {width = 30, height = 20, obstacles = {{shape = "rect", x = 25, y = 1, angle = 20, width = 3, height = 2}}},
  gap = 0.1,
  margin = 0.25,
  nesting = true,
  items = {
    {id = "plank", shape = "rect", width = 8, height = 2, count = 3, min_count = 1, rotate = {step = 30}},
    {id = "pipe", shape = "circle", radius = 4, inner_radius = 3, value = 10},
    {shape = "circle", radius = 1.2, count = "any"},
    {id = "oval", shape = "ellipse", a = 4, b = 2, rotate = "free"},
    {id = "frame", shape = "polygon", points = {{0, 0}, {9, 0}, {9, 7}, {4, 9}, {0, 7}}, holes = {{{3, 1}, {8, 1}, {8, 6}, {3, 6}}}},
    {id = "mask", shape = "mask", rows = {"##...", "##...", "#####", "###.#"}, rotate = true}
  }
}
