--- The item constructors. They only make tables; `solve` checks them.
--- The function below is also dumped into the sandbox of Lua problem files, so it has no upvalues.

---@return snug.Constructors
return function()
  ---@class snug.Constructors
  local constructors = {}

  local function with_options(item, options)
    if options ~= nil and type(options) ~= "table" then
      error(("snug.%s: expected a table of options, got %s"):format(item.shape, tostring(options)), 3)
    end
    for key, value in pairs(options or {}) do
      if item[key] ~= nil and item[key] ~= value then
        error(("snug.%s: the options give %s a second value"):format(item.shape, key), 3)
      end
      item[key] = value
    end
    return item
  end

  ---@param width number
  ---@param height number
  ---@param options? snug.ItemOptions
  ---@return snug.Item
  function constructors.rect(width, height, options)
    return (with_options({ shape = "rect", width = width, height = height }, options))
  end

  ---@param radius number
  ---@param options? snug.ItemOptions
  ---@return snug.Item
  function constructors.circle(radius, options)
    return (with_options({ shape = "circle", radius = radius }, options))
  end

  ---@param a number the semi-axis along x
  ---@param b number the semi-axis along y
  ---@param options? snug.ItemOptions
  ---@return snug.Item
  function constructors.ellipse(a, b, options)
    return (with_options({ shape = "ellipse", a = a, b = b }, options))
  end

  ---@param points snug.Point[]
  ---@param options? snug.ItemOptions
  ---@return snug.Item
  function constructors.polygon(points, options)
    return (with_options({ shape = "polygon", points = points }, options))
  end

  ---@param rows string[] of "#" and ".", top row first
  ---@param options? snug.ItemOptions
  ---@return snug.Item
  function constructors.mask(rows, options)
    return (with_options({ shape = "mask", rows = rows }, options))
  end

  return constructors
end
