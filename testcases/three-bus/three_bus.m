function mpc = three_bus
% A triangle of equal lines. Cheap coal at bus 1 and gas at bus 2 serve a town at bus 3, which has a dear peaker.
% Two thirds of what a plant sends to the town take the direct line, and one third goes round.
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	3	0	0	0	0	1	1	0	230	1	1.1	0.9;
	2	2	0	0	0	0	1	1	0	230	1	1.1	0.9;
	3	1	240	40	0	0	1	1	0	230	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	1	150	0	150	-150	1.04	100	1	300	40;
	2	90	0	150	-150	1.03	100	1	200	20;
	3	0	0	0	0	1	100	1	100	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	1	2	0.01	0.1	0.02	200	200	200	0	0	1	-360	360;
	1	3	0.01	0.1	0.02	140	170	200	0	0	1	-360	360;
	2	3	0.01	0.1	0.02	200	200	200	0	0	1	-360	360;
];

%	model	startup	shutdown	n	c2	c1	c0
mpc.gencost = [
	2	2000	0	3	0.01	12	300;
	2	400	0	3	0.02	25	200;
	2	50	0	3	0	80	0;
];
