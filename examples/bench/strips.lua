--- `auto` on the strip sets, with and without rotation.

local SETS = { "c21", "n13", "babu", "cx", "nt" }

---@param setting snug.BenchSetting
return function(setting)
  for _, run in ipairs { { true, 0.1 }, { true, 10 }, { false, 2 } } do
    print(("\n%s rotation, %s s"):format(run[1] and "With" or "Without", run[2]))
    local name = ("strips-%s-%s"):format(run[1] and "rotated" or "fixed", run[2])
    require("strip_sets")(setting, name, SETS, run[1], { name = "auto", time = run[2], threads = 2 })
  end
end
