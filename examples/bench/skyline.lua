--- The skyline method with its improvement phase, on the paper's first two sets.

---@param setting snug.BenchSetting
return function(setting)
  require("strip_sets")(
    setting,
    "skyline",
    { "c21", "n13" },
    true,
    { name = "skyline", method = "skyline", time = 10, threads = 2 }
  )
end
