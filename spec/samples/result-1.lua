return {
  format = "snug-result",
  version = 1,
  status = "feasible",
  objective = 136.18052807105695,
  width = 30,
  height = 20,
  density = 0.28653686184554056,
  model = "exact",
  method = "import",
  problem = {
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
  },
  bins = {
    {width = 30, height = 20, container = 1, obstacles = {{shape = "rect", x = 25, y = 1, angle = 20, width = 3, height = 2}}}
  },
  unplaced = {
    {item = 1, id = "plank", count = 1, reason = "not in the layout"}
  },
  placements = {
    {item = 1, id = "plank", x = 1, y = 1, angle = 30, bin = 1, width = 7.92820323027551, height = 5.732050807568877},
    {item = 1, id = "plank", x = 10, y = 1, angle = 90, bin = 1, width = 2, height = 8},
    {item = 3, x = 18, y = 5, angle = 0, bin = 1, inside = 4},
    {item = 2, id = "pipe", x = 17, y = 5, angle = 0, bin = 1},
    {item = 3, x = 6.5, y = 13.5, angle = 0, bin = 1},
    {item = 4, id = "oval", x = 16, y = 14, angle = 33.333333333333336, bin = 1},
    {item = 5, id = "frame", x = 1, y = 10, angle = 0, bin = 1},
    {item = 6, id = "mask", x = 23, y = 10, angle = 90, bin = 1}
  }
}
