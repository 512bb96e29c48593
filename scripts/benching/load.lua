-- For wrk: asks for the paths of a file in turn, and counts the replies that are wrong.
local requests, at, threads = {}, 0, {}
wrong = 0

function setup(thread)
  table.insert(threads, thread)
end

function init(arguments)
  for path in io.lines(arguments[1]) do
    table.insert(requests, wrk.format("GET", path))
    wrk.path = path
  end
  -- With no hooks wrk stays out of Lua, which matters at tens of thousands a second.
  if #requests > 1 then
    request = function()
      at = at % #requests + 1
      return requests[at]
    end
  end
  local sign, notice = arguments[2], 'id="incomplete"'
  if sign ~= "" then
    response = function(status, _, body)
      if status ~= 200 or not body:find(sign, 1, true) or body:find(notice, 1, true) then
        wrong = wrong + 1
      end
    end
  end
end

function done(summary, latency)
  local errors = summary.errors
  local faults = errors.connect + errors.read + errors.write + errors.timeout
  faults = faults + math.max(errors.status, threads[1]:get("wrong"))
  io.write(string.format("RESULT %d %d %d %d %d %d\n", summary.requests, summary.duration,
    summary.bytes, faults, latency:percentile(50), latency:percentile(99)))
end
