return {
  format = "snug-result",
  version = 2,
  status = "optimal",
  objective = 1,
  bound = 1,
  bound_scope = "problem",
  width = 4,
  height = 1,
  density = 1,
  model = "exact",
  method = "beam",
  seed = 1,
  seconds = 0.001177142999949865,
  stopped = "optimal",
  problem = {
    goal = "strip",
    container = {width = 4},
    items = {
      {id = "top", shape = "rect", width = 2, height = 1, data = {["made of"] = {"oak", "glue"}, mass = 2.5}},
      {shape = "rect", width = 2, height = 1, data = false}
    }
  },
  bins = {
    {width = 4, height = 1, container = 1}
  },
  unplaced = {},
  placements = {
    {item = 1, id = "top", x = 0, y = 0, angle = 0, bin = 1, width = 2, height = 1},
    {item = 2, x = 2, y = 0, angle = 0, bin = 1, width = 2, height = 1}
  }
}
