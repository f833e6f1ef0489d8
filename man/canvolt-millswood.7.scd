canvolt-millswood(7)

# NAME

canvolt-millswood - Millswood 6S battery cell monitor and balancer

# ADDRESS

*millswood:3*, from 0 to 65534. There is no serial and no version on the bus.

# KEYS

voltage, cells
	voltage_V; cell_1_V to cell_6_V, as many as there are

temperatures
	temperature_C (null below -20), board_temperature_C

status
	battery_present, balancing_enabled_by, pmu_connected, balancing_cells,
	alarms: cell_under_voltage, all_cells_under_voltage, cell_over_voltage,
	all_cells_over_voltage, unbalanced, undercharged, under_temperature,
	over_temperature

*undercharged* is set on any battery that is not full, and means little under
load; *check* can *--ignore-alarm* it.

# SETTINGS

*balancing* works only while balancing is set to Off in the vendor's
configuration software. The address and the bit rate are set there, over USB.

# ASSUMPTIONS

Checked only against the document. Someone with a balancer can confirm that the
identifier is group << 24 | packet << 16 | address, so that the default device's
first cells are on 1E080003.

# SEE ALSO

*canvolt*(1)
