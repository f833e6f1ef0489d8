canvolt-millswood(7)

# NAME

canvolt-millswood - Millswood 6S battery cell monitor and balancer

# DESCRIPTION

The millswood balancer measures and balances a battery of up to six cells. It
uses 29-bit identifiers.

```
$ canvolt read sim millswood:3
... millswood:3   reading  alarms=none voltage_V=20.075 temperature_C=27 ...
```

# ADDRESS

In *millswood:3*, the number is the address, from 0 to 65534. The balancer
reports no serial number and no firmware version.

# SETTINGS

*balancing=*on|off
	Starts or stops balancing, with *canvolt-set*(1). This works only while
	balancing is set to Off in the vendor's configuration software.

The address and the bit rate can be set only in that software, over USB.

# ASSUMPTIONS

The vendor's document leaves this point open. Someone with a balancer can
confirm it:

- The identifier is group << 24 | packet << 16 | address. So a balancer with the
  default address sends its first cells on 1E080003.

# NOTES ON THE VALUES

*undercharged* is set on any battery that is not full. To test such a battery,
give *check* the option *--ignore-alarm undercharged*.

; scripts/family-pages writes the text from here on. Change the family's glossary.cpp, and not this.

# ALARMS

The text of this section and the next two is what *canvolt explain millswood*
prints. The place in parentheses refers to this source: Millswood Engineering 6S
battery cell monitor and balancer, CAN protocol 3.0. Where an alarm has no
threshold or no remedy, the source gives none.

*cell_under_voltage* (5.3)
	The voltage of at least one cell is too low.

*all_cells_under_voltage* (5.3)
	The voltage of every cell is too low.

*cell_over_voltage* (5.3)
	The voltage of at least one cell is too high.

*all_cells_over_voltage* (5.3)
	The voltage of every cell is too high.

*unbalanced* (5.3)
	The cells are not in balance.

*undercharged* (5.3)
	The battery is not full. The flag means little while the battery is under
	load. Threshold: The mean cell voltage is more than 50 mV below the highest
	that is permitted.

*under_temperature* (5.3)
	The battery is too cold. Threshold: The limit is set in the vendor's
	configuration software, under 250W PMU integration. It has 5 degrees of
	hysteresis.

*over_temperature* (5.3)
	The battery is too hot. Threshold: The limit is set in the vendor's
	configuration software, under 250W PMU integration. It has 5 degrees of
	hysteresis.

# KEYS

*voltage_V* (5.1)
	The battery's voltage, from 0 to 30 V.

*cell_N_V* (5.4 and 5.5)
	The voltage of cell N, from 0 to 5 V. A battery has four to six cells.

*cell_max_V*
	The highest cell voltage. canvolt works it out from the cells.

*cell_min_V*
	The lowest cell voltage. canvolt works it out from the cells.

*cell_spread_V*
	The highest cell voltage less the lowest. canvolt works it out.

*temperature_C* (5.2)
	The battery's temperature. It is null when no sensor is fitted, which the
	balancer shows by a value below -20.

*board_temperature_C* (5.2)
	The temperature inside the balancer.

*battery_present* (5.3)
	Whether a battery is connected.

*balancing_enabled_by* (5.3)
	What has turned balancing on. request is a command over the bus, and
	configuration is the vendor's software. battery_voltage and analog_voltage
	are those two voltages.

*pmu_connected* (5.3)
	Whether the balancer is in contact with the vendor's power management unit
	(PMU) over CAN.

*balancing_cells* (5.3)
	The numbers of the cells that are being balanced.

*alarms* (5.3)
	The alarms that are set. With none, the battery is full, in balance and
	within its temperature limits.

*messages* (5.6)
	The messages to send besides cells, out of voltage, temperatures and status.

# MESSAGES

*voltage* (5.1)
	Packet 00, with the battery's voltage. Keys: voltage_V.

*temperatures* (5.2)
	Packet 03, with the temperatures of the battery and the balancer. Keys:
	temperature_C, board_temperature_C.

*status* (5.3)
	Packet 04, with the state of balancing and the alarms. Keys:
	battery_present, balancing_enabled_by, pmu_connected, balancing_cells,
	alarms.

*cells* (5.4 and 5.5)
	Packet 08 has cells 1 to 4. Packet 09 has cells 5 and 6, as far as the
	battery has them. Keys: cell_N_V.

*get_voltage* (5.1)
	Asks for voltage. It is the same packet with no data.

*get_temperatures* (5.2)
	Asks for temperatures. It is the same packet with no data.

*get_status* (5.3)
	Asks for status. It is the same packet with no data.

*get_measurements* (5.6)
	Asks for cells and the listed messages. With no data, it asks for all of
	them. Keys: messages.

*enable_balancing* (5.7)
	Turns balancing on. It works only while balancing is set to Off in the
	vendor's software.

*disable_balancing* (5.8)
	Turns balancing off. It works only while balancing is set to Off in the
	vendor's software.

*restart* (5.9)
	Restarts the balancer.

; The text from scripts/family-pages ends here.

# SEE ALSO

*canvolt*(1), *canvolt-explain*(1)
