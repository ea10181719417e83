--- The skyline method with its improvement phase, on the paper's first two sets.

---@param setting snug.BenchSetting
return function(setting)
  require("strip_sets")(setting, { "c21", "n13" }, true, { method = "skyline", time = 10, threads = 2 })
end
