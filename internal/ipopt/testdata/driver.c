/* Solves with Ipopt a problem that qp.Problem.MarshalText wrote.
 *
 *     driver OPTIONS-FILE [TOLERANCE] < problem
 *
 * It prints the loss, the largest relative residual of a row, the iterations,
 * and the wall and CPU seconds of IpoptSolve alone.
 *
 * The unknowns are (x - x0) / sqrt(x0) for a cell and miss / sqrt(variance) for
 * a soft row, so the loss is their sum of squares. Each row is scaled to unit
 * length. Cells of zero and empty rows are left out.
 */
#include <IpStdCInterface.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define UNBOUNDED 1e20

typedef struct {
	int unknowns, rows, terms, iterations;
	int *row, *column;
	double *coef, *lower;
	double *gap;  /* by row: its target less its sum at the start */
	double *size; /* by row: the magnitudes of its target and its terms at the start */
} Model;

static void require(int ok, const char *otherwise) {
	if (!ok) {
		fprintf(stderr, "driver: %s\n", otherwise);
		exit(1);
	}
}

static void *zeros(int count, size_t size) {
	void *memory = calloc((size_t)count + 1, size);
	require(memory != NULL, "out of memory");
	return memory;
}

static void add_term(Model *p, int row, double coef) {
	p->row[p->terms] = row;
	p->column[p->terms] = p->unknowns;
	p->coef[p->terms++] = coef;
}

static Model read_model(void) {
	Model p = {0};
	int cells, terms;
	require(scanf("%d %d %d", &p.rows, &cells, &terms) == 3, "bad counts");
	p.row = zeros(terms + p.rows, sizeof(int));
	p.column = zeros(terms + p.rows, sizeof(int));
	p.coef = zeros(terms + p.rows, sizeof(double));
	p.lower = zeros(cells + p.rows, sizeof(double));
	p.gap = zeros(p.rows, sizeof(double));
	p.size = zeros(p.rows, sizeof(double));
	for (int i = 0; i < p.rows; i++) {
		double variance;
		require(scanf("%lf %lf", &p.gap[i], &variance) == 2, "bad row");
		p.size[i] = fabs(p.gap[i]);
		if (variance > 0) {
			add_term(&p, i, sqrt(variance));
			p.lower[p.unknowns++] = -UNBOUNDED;
		}
	}
	for (int j = 0; j < cells; j++) {
		double start, least, coef;
		int count, i;
		require(scanf("%lf %lf %d", &start, &least, &count) == 3, "bad cell");
		while (count-- > 0) {
			require(scanf("%d %lf", &i, &coef) == 2 && i >= 0 && i < p.rows && terms-- > 0, "bad term");
			add_term(&p, i, coef * sqrt(start));
			p.gap[i] -= coef * start;
			p.size[i] += fabs(coef * start);
		}
		if (start > 0)
			p.lower[p.unknowns++] = (least - start) / sqrt(start);
	}
	return p;
}

static void scale_rows(Model *p) {
	double *squares = zeros(p->rows, sizeof(double));
	int *place = zeros(p->rows, sizeof(int)), kept = 0;
	for (int k = 0; k < p->terms; k++)
		squares[p->row[k]] += p->coef[k] * p->coef[k];
	for (int i = 0; i < p->rows; i++) {
		if (squares[i] == 0) {
			require(p->gap[i] == 0, "an empty row has a target");
			continue;
		}
		p->gap[kept] = p->gap[i] / sqrt(squares[i]);
		p->size[kept] = p->size[i] / sqrt(squares[i]);
		place[i] = kept++;
	}
	for (int k = 0; k < p->terms; k++) {
		p->coef[k] /= sqrt(squares[p->row[k]]);
		p->row[k] = place[p->row[k]];
	}
	p->rows = kept;
	free(squares);
	free(place);
}

static Bool loss(Index n, Number *x, Bool fresh, Number *value, UserDataPtr data) {
	*value = 0;
	for (int j = 0; j < n; j++)
		*value += x[j] * x[j];
	return TRUE;
}

static Bool gradient(Index n, Number *x, Bool fresh, Number *values, UserDataPtr data) {
	for (int j = 0; j < n; j++)
		values[j] = 2 * x[j];
	return TRUE;
}

static Bool sums(Index n, Number *x, Bool fresh, Index m, Number *values, UserDataPtr data) {
	const Model *p = data;
	memset(values, 0, m * sizeof *values);
	for (int k = 0; k < p->terms; k++)
		values[p->row[k]] += p->coef[k] * x[p->column[k]];
	return TRUE;
}

static Bool jacobian(Index n, Number *x, Bool fresh, Index m, Index count, Index *rows, Index *columns,
		     Number *values, UserDataPtr data) {
	const Model *p = data;
	if (values) {
		memcpy(values, p->coef, count * sizeof *values);
	} else {
		memcpy(rows, p->row, count * sizeof *rows);
		memcpy(columns, p->column, count * sizeof *columns);
	}
	return TRUE;
}

static Bool hessian(Index n, Number *x, Bool fresh, Number factor, Index m, Number *lambda, Bool fresh_lambda,
		    Index count, Index *rows, Index *columns, Number *values, UserDataPtr data) {
	for (int j = 0; j < n; j++) {
		if (values)
			values[j] = 2 * factor;
		else
			rows[j] = columns[j] = j;
	}
	return TRUE;
}

static Bool count_iteration(Index mode, Index iteration, Number value, Number primal, Number dual, Number mu,
			    Number norm, Number ridge, Number dual_step, Number primal_step, Index trials,
			    UserDataPtr data) {
	((Model *)data)->iterations = iteration;
	return TRUE;
}

static double seconds(clockid_t clock) {
	struct timespec t;
	clock_gettime(clock, &t);
	return t.tv_sec + 1e-9 * t.tv_nsec;
}

int main(int argc, char **argv) {
	require(argc == 2 || argc == 3, "usage: driver OPTIONS-FILE [TOLERANCE] < problem");
	Model p = read_model();
	scale_rows(&p);
	double *x = zeros(p.unknowns, sizeof(double)), *upper = zeros(p.unknowns, sizeof(double));
	double *got = zeros(p.rows, sizeof(double)), value, residual = 0;
	for (int j = 0; j < p.unknowns; j++)
		upper[j] = UNBOUNDED;
	IpoptProblem problem = CreateIpoptProblem(p.unknowns, p.lower, upper, p.rows, p.gap, p.gap, p.terms,
						  p.unknowns, 0, loss, sums, gradient, jacobian, hessian);
	require(problem != NULL, "Ipopt refuses the problem");
	require(AddIpoptStrOption(problem, "option_file_name", argv[1]), "bad options file");
	require(argc == 2 || AddIpoptNumOption(problem, "tol", atof(argv[2])), "bad tolerance");
	SetIntermediateCallback(problem, count_iteration);

	double wall = seconds(CLOCK_MONOTONIC), cpu = seconds(CLOCK_PROCESS_CPUTIME_ID);
	int status = IpoptSolve(problem, x, got, &value, NULL, NULL, NULL, &p);
	wall = seconds(CLOCK_MONOTONIC) - wall;
	cpu = seconds(CLOCK_PROCESS_CPUTIME_ID) - cpu;
	if (status != Solve_Succeeded && status != Solved_To_Acceptable_Level) {
		fprintf(stderr, "driver: Ipopt ended with status %d\n", status);
		return 1;
	}
	for (int i = 0; i < p.rows; i++)
		residual = fmax(residual, fabs(got[i] - p.gap[i]) / p.size[i]);
	printf("%.17g %g %d %g %g\n", value, residual, p.iterations, wall, cpu);
	FreeIpoptProblem(problem);
	return 0;
}
