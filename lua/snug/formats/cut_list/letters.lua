--- Compares words whatever their case, and however their accents are stored.

local letters = {}

--- macOS may store an accented letter as the plain letter and then a combining accent.
local COMPOSED = {}
for accent, pairs_of_letters in pairs {
  ["\u{300}"] = "aà eè iì oò uù",
  ["\u{301}"] = "aá eé ií oó uú yý",
  ["\u{302}"] = "aâ eê iî oô uû",
  ["\u{303}"] = "aã nñ oõ",
  ["\u{308}"] = "aä eë iï oö uü yÿ",
  ["\u{30A}"] = "aå",
  ["\u{327}"] = "cç",
} do
  for letter, accented in pairs_of_letters:gmatch("([a-z])([\128-\255]+)") do
    COMPOSED[letter .. accent] = accented
  end
end

--- The text in lower case, with each accented letter of western Europe as one character.
---@param text string
---@return string
function letters.fold(text)
  local lower = text:lower():gsub("\195([\128-\150\152-\158])", function(second) -- À to Þ in UTF-8
    return "\195" .. string.char(second:byte() + 32)
  end)
  return (lower:gsub("[a-z]\204[\128-\191]", COMPOSED))
end

return letters
