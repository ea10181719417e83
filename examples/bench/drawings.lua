--- What goes to the cutter is what was drawn: real drawings in each format, measured by other programs.

---@param setting snug.BenchSetting
return function(setting)
  require("svg_drawings")(setting)
  require("dxf_drawings")(setting)
end
