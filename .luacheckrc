std = "lua54"
max_line_length = 120
files["spec/samples"] = { max_line_length = false }
files["examples/host"] = { read_globals = { "snug" } }
files["spec"] = { std = "+busted" }
