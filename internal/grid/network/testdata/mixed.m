function mpc = mixed
% One of each: a reference angle, shunts, a shifting transformer, a unit at a PQ bus, a PV bus whose unit is off,
% two units at a bus, and a branch out of service.
mpc.version = '2';
mpc.baseMVA = 50;
mpc.bus = [
	4	2	10	5	0	0	1	1	0	230	1	1.1	0.9;
	1	3	0	0	0	0	1	1	10	230	1	1.1	0.9;
	2	1	70	30	3	12	1	1	0	230	1	1.1	0.9;
	7	2	40	-5	0	-4	1	1	0	230	1	1.1	0.9;
];
mpc.gen = [
	1	0	0	90	-90	1.05	100	1	200	0;
	4	20	0	90	-90	1.01	100	1	200	0;
	4	15	0	90	-90	1.01	100	1	200	0;
	2	5	8	90	-90	1.1	100	1	200	0;
	7	30	0	90	-90	1.1	100	0	200	0;
];
mpc.branch = [
	1	2	0.02	0.08	0.04	0	0	0	0	0	1;
	1	4	0.01	0.12	0	0	0	0	0.97	-4	1;
	4	7	0.03	0.1	0.02	0	0	0	0	0	1;
	7	2	0.02	0.15	0.03	0	0	0	1.04	0	1;
	1	7	0.02	0.15	0.03	0	0	0	0	0	0;
];
