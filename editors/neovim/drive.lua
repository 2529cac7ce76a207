-- Opens a file, types a line, and writes what Neovim then shows and is told. STEPS is JSON from neovim.test.ts.
local steps = vim.fn.json_decode(vim.env.STEPS)

local function ask(method, line, character)
  local params = {
    textDocument = vim.lsp.util.make_text_document_params(),
    position = { line = line, character = character },
    context = { includeDeclaration = false, triggerKind = 1 },
  }
  return select(2, next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 30000))).result
end

local function placesOf(locations)
  return vim.tbl_map(function(it)
    return vim.fn.fnamemodify(vim.uri_to_fname(it.uri), ":.") .. ":" .. it.range.start.line
  end, locations)
end

local function drive()
  vim.cmd("edit " .. steps.file)
  vim.wait(30000, function() return next(vim.lsp.buf_get_clients(0)) ~= nil end)
  local last = vim.api.nvim_buf_line_count(0)
  vim.api.nvim_buf_set_lines(0, last, last, false, { steps.typed })
  vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end)
  return {
    diagnostics = vim.tbl_map(function(it) return { it.lnum, it.col, it.message } end, vim.diagnostic.get(0)),
    hover = ask("hover", unpack(steps.cursor)).contents.value,
    definition = placesOf(ask("definition", unpack(steps.cursor))),
    references = placesOf(ask("references", unpack(steps.cursor))),
    completion = vim.tbl_map(function(it) return it.label end, ask("completion", unpack(steps.cursor))),
  }
end

io.stdout:write(vim.fn.json_encode(select(2, pcall(drive))))
vim.cmd("qall!")
