-- An OSRM profile for trucks: OSRM's own car.lua, with the limits and bans that hold for goods vehicles.
-- TRUCK_SIZES lists "height,weight,width,length,axle load" in metres and tonnes, for one or more sizes from the
-- smallest up, parted by semicolons. Roads that the first cannot use are left out. Those closed from the second
-- on get the class "from2", and so on, so that one graph serves them all.
local car = require('car')

local HEAVY = 3.5  -- tonnes; above it, a ban on heavy goods vehicles holds
local RIGID = 12  -- metres; a longer truck is articulated
local SHORT_TON = 0.907
local sizes = {}
for text in (os.getenv('TRUCK_SIZES') or '4.0,40,2.55,16.5,11.5'):gmatch('[^;]+') do
  local figures = {}
  for figure in text:gmatch('[^,]+') do table.insert(figures, tonumber(figure)) end
  table.insert(sizes, { height = figures[1], weight = figures[2], width = figures[3], length = figures[4], axle = figures[5] })
end

local function metres(text)
  local feet, rest = text:match('^([%d.]+) ?f[et](.*)')
  return feet and (tonumber(feet) + (tonumber(rest:match('%d+')) or 0) / 12) * 0.3048 or Measure.parse_value_meters(text)
end

local function tonnes(text)
  local kilograms = Measure.parse_value_kilograms((text:gsub(',(%d%d%d)', '%1')))
  if kilograms and kilograms > 200000 then kilograms = kilograms / 1000 end  -- it was given in kilograms
  return kilograms and kilograms / 1000 * (text:match('st$') and SHORT_TON or 1)
end

local function keys(...)
  local found = {}
  for _, key in ipairs { ... } do
    for _, ending in ipairs { '', ':physical', ':hgv', ':goods', ':lanes' } do table.insert(found, key .. ending) end
  end
  return found
end

local LIMITS = {
  { measure = 'height', read = metres, keys = keys('maxheight') },
  { measure = 'width', read = metres, keys = { 'maxwidth', 'maxwidth:physical' } },
  { measure = 'length', read = metres, keys = { 'maxlength', 'maxlength:hgv' } },
  { measure = 'axle', read = tonnes, keys = { 'maxaxleload' } },
  { measure = 'weight', read = tonnes, keys = keys('maxweight', 'maxweightrating', 'maxgcweight') },
}
local BANNED = Set { 'no', 'agricultural', 'forestry', 'unsuitable' }
local LOCAL_ONLY = Set { 'destination', 'delivery', 'private', 'local', 'discouraged' }

local function tag(object, key, direction)
  return direction and object:get_value_by_key(key .. ':' .. direction) or object:get_value_by_key(key)
end

local function exempts_deliveries(object, key)
  local condition = object:get_value_by_key(key .. ':conditional') or ''
  return condition:match('destination') or condition:match('delivery')
end

-- The first size that may not pass, and whether larger trucks may only deliver there.
local function first_barred(object, direction)
  local first, local_only = #sizes + 1, false
  local function bar(key, is_too_large)
    for number, size in ipairs(sizes) do
      if is_too_large(size) then
        if exempts_deliveries(object, key) then local_only = true else first = math.min(first, number) end
        return
      end
    end
  end
  for _, limit in ipairs(LIMITS) do
    for _, key in ipairs(limit.keys) do
      local text = tag(object, key, direction)
      local most = text and limit.read(text)
      if most then bar(key, function(size) return size[limit.measure] > most + 0.001 end) end
    end
  end
  local hgv = tag(object, 'hgv', direction)
  if BANNED[hgv] then bar('hgv', function(size) return size.weight > HEAVY end) end
  if tag(object, 'hgv_articulated') == 'no' then bar('hgv_articulated', function(size) return size.length > RIGID end) end
  local above = tonumber((tag(object, 'hgv:conditional') or ''):match('^no ?@ ?%(?weight%a* ?> ?([%d.]+)%)?$'))
  if above then bar('hgv', function(size) return size.weight > above end) end
  return first, local_only or LOCAL_ONLY[hgv]
end

local function setup()
  local profile = car.setup()
  profile.vehicle_height, profile.vehicle_weight, profile.vehicle_length = 0, 0, 0  -- see first_barred
  profile.vehicle_max_speed = 85
  profile.access_tags_hierarchy = Sequence { 'goods', 'motorcar', 'motor_vehicle', 'vehicle', 'access' }
  profile.restrictions = Sequence { 'hgv', 'motorcar', 'motor_vehicle', 'vehicle' }
  profile.access_tag_whitelist['hov'] = nil
  profile.classes, profile.excludable = Sequence {}, Sequence {}
  for number = 2, os.getenv('NO_LIMITS') and 1 or #sizes do  -- each class costs a table of driving times
    table.insert(profile.classes, 'from' .. number)
    table.insert(profile.excludable, Set { table.unpack(profile.classes) })
  end
  return profile
end

local function process_way(profile, way, result, relations)
  car.process_way(profile, way, result, relations)
  for _, direction in ipairs { 'forward', 'backward' } do
    if result[direction .. '_mode'] ~= mode.inaccessible then
      local first, local_only = first_barred(way, direction)
      if first == 1 then
        result[direction .. '_mode'] = mode.inaccessible
      elseif first <= #sizes then
        result[direction .. '_classes']['from' .. first] = true
      end
      if local_only then result[direction .. '_restricted'] = true end
    end
  end
end

-- A point has no classes, so a limit on one closes the road to every size.
local function process_node(profile, node, result, relations)
  car.process_node(profile, node, result, relations)
  local is_low = tag(node, 'barrier') == 'height_restrictor' and not tag(node, 'maxheight')
  if is_low or first_barred(node) <= #sizes then obstacle_map:add(node, Obstacle.new(obstacle_type.barrier)) end
end

return { setup = setup, process_way = process_way, process_node = process_node, process_turn = car.process_turn }
