-- Works on the blueprint as a user would, and prints what it saw.

local function wait_for(what, is_done)
  assert(vim.wait(20000, is_done, 10), 'gave up waiting for ' .. what)
end
local function line(number) return vim.fn.getline(number) end
local function open(name)
  vim.cmd.edit(name)
  wait_for('the server', function() return #vim.lsp.get_clients({ bufnr = 0 }) == 1 end)
end
local seen = {}

open('api.apib')
vim.cmd('12substitute/Entry/Entri/')
wait_for('a diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)[1]
seen.diagnostic = { found.code, found.lnum, found.source }

vim.fn.cursor(12, 20)
vim.lsp.buf.code_action({ apply = true, context = { only = { 'quickfix' } } })
wait_for('the fix', function() return #vim.diagnostic.get(0) == 0 end)
seen.fixed = line(12)

open('types.apib')
vim.fn.cursor(3, 5)
vim.lsp.buf.rename('Row')
wait_for('the rename', function() return line(3) == '## Row' end)
seen.renamed = line(10)

vim.cmd.OpenApi()
wait_for('the conversion', function() return vim.bo.filetype ~= 'apiblueprint' end)
seen.converted = { vim.bo.filetype, line(1) }

io.stdout:write(vim.json.encode(seen))
