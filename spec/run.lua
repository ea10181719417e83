-- Starts busted under this interpreter; its own launcher would use whatever `lua` is.
require("busted.runner")({ standalone = false })
