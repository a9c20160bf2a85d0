function mpc = odd
% A reference bus that is not the first, a shunt, an isolated bus, a dispatchable load, a pump, rows out of service,
% a tap, and an angle limit that binds.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
	5	2	20	0	4	0	1	1	0	230	1	1.1	0.9;
	2	1	150	0	0	0	1	1	0	230	1	1.1	0.9;
	8	3	0	0	0	0	1	1	5	230	1	1.1	0.9;
	9	4	70	0	0	0	1	1	0	230	1	1.1	0.9;
];
mpc.gen = [
	8	0	0	0	0	1	100	1	300	10;
	2	0	0	0	0	1	100	1	200	0;
	5	0	0	0	0	1	100	1	0	-60;
	5	0	0	0	0	1	100	1	15	-25;
	2	0	0	0	0	1	100	0	500	0;
];
mpc.branch = [
	8	2	0	0.1	0	0	0	0	0	0	1	-6	6;
	8	5	0	0.2	0	90	0	0	1.1	0	1	0	0;
	5	2	0	0.1	0	0	0	0	0	0	1	0	0;
	8	2	0	0.1	0	0	0	0	0	0	0	0	0;
];
mpc.gencost = [
	1	0	0	3	0	100	100	1100	300	4100;
	2	0	0	2	50	7	0	0	0	0;
	1	0	0	3	-60	-2500	-20	-1700	0	0;
	2	0	0	2	30	0	0	0	0	0;
	2	0	0	2	1	0	0	0	0	0;
];
