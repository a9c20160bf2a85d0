function mpc = two_node
% The figures of Tables 2.5 and 2.6 of Dheepak Krishnamurthy's thesis (2017). The line brings 50 MW of the cheap power
% to bus 2, so the units give 150 and 250 MW, and each sets the price at its own bus: 10 and 14 $/MWh.
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	3	100	0	0	0	1	1	0	230	1	1.1	0.9;
	2	2	300	0	0	0	1	1	0	230	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	1	0	0	100	-100	1	100	1	200	0;
	2	0	0	100	-100	1	100	1	500	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status
mpc.branch = [
	1	2	0	0.0281	0	50	50	50	0	0	1;
];

%	model	startup	shutdown	n	c1	c0
mpc.gencost = [
	2	0	0	2	10	0;
	2	0	0	2	14	0;
];
