-- Drives `tickproof lsp` through Neovim's own client. It takes the steps in steps.json, and writes what it sees to seen.json.

local client = vim.lsp.start_client({
  cmd = { "tickproof", "lsp" },
  root_dir = vim.fn.getcwd(),
  flags = { debounce_text_changes = 0 },
})

---@param method string
---@param params table
---@return table
local function request(method, params)
  params.textDocument = vim.lsp.util.make_text_document_params()
  local reply = assert(vim.lsp.get_client_by_id(client).request_sync(method, params, 120000, 0))
  return assert(not reply.err and (reply.result or {}), vim.inspect(reply.err))
end

local whole = { start = { line = 0, character = 0 }, ["end"] = { line = 9999, character = 0 } }

---@return table[]
local function actions()
  return request("textDocument/codeAction", { range = whole, context = { diagnostics = {} } })
end

--- Each hint with the text before it, each diagnostic with the text under it, and the actions.
---@return table
local function look()
  local seen, lines = { hints = {}, marks = {}, actions = {} }, vim.api.nvim_buf_get_lines(0, 0, -1, true)
  for _, hint in ipairs(request("textDocument/inlayHint", { range = whole })) do
    local line = lines[hint.position.line + 1]
    table.insert(seen.hints, line:sub(1, vim.str_byteindex(line, hint.position.character, true)) .. " «" .. hint.label .. "»")
  end
  for _, action in ipairs(actions()) do
    table.insert(seen.actions, action.title)
  end
  for _, mark in ipairs(vim.diagnostic.get(0)) do
    table.insert(seen.marks, "«" .. lines[mark.lnum + 1]:sub(mark.col + 1, mark.end_col) .. "» " .. mark.message)
  end
  seen.text = table.concat(lines, "\n")
  return seen
end

---@type table<string, fun(argument: any): table|nil>
local steps = {
  open = function(file)
    vim.cmd("hide edit " .. vim.fn.fnameescape(file))
    vim.lsp.buf_attach_client(0, client)
    assert(vim.wait(60000, function() return vim.lsp.get_client_by_id(client).initialized end))
  end,
  type = function(text) vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(text, "\n")) end,
  apply = function(number) vim.lsp.util.apply_workspace_edit(actions()[number].edit, "utf-16") end,
  hover = function(line) return request("textDocument/hover", { position = { line = line - 1, character = 0 } }) end,
  look = look,
}

local succeeded, failure = pcall(function()
  local seen = {}
  for _, step in ipairs(vim.fn.json_decode(vim.fn.readfile("steps.json"))) do
    seen[#seen + 1] = steps[step[1]](step[2])
  end
  vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
end)
io.stderr:write(tostring(failure))
vim.cmd(succeeded and "quitall!" or "cquit")
