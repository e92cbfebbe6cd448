# ---
# jupyter:
#   jupytext:
#     cell_metadata_filter: alt,tags,-all
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Glossary
#
# The course's terms come first, in alphabetical order, and then its symbols, the statuses of a
# comparison, and the four papers. The numbers are links to the lessons that teach them.

# %% [markdown]
# ## Terms, A to D
#
# - **Accession and separation.** The rates of joining the labour force and of leaving it.
#   ([12](12-fertility-marriage-work.ipynb))
# - **Accident hump.** The extra mortality of young adults: the middle term of the Heligman-Pollard
#   curve. ([11](11-mortality-schedules.ipynb))
# - **Aggregation bias.** The drift of a model that merges groups with different rates, and so
#   assumes that their shares never change. ([16](16-variable-projection.ipynb))
# - **Amplitude and phase.** The strength of a wave, and its timing.
#   ([18](18-fourier-migration.ipynb))
# - **AR(1), first-order autoregressive process.** A series in which each year keeps a fixed share
#   of last year's distance from the mean, and takes a random shock.
#   ([20](20-autoregressive-migration.ipynb))
# - **Ascent, descent and position.** The parameters $\lambda$, $\alpha$ and $\mu$ of a hump: how
#   abruptly it rises, how fast it fades, and where it stands. ([5](05-migration-schedules.ipynb))
# - **Autocorrelation.** The correlation of each year of a series with the next.
#   ([20](20-autoregressive-migration.ipynb))
# - **Band.** The range about a fitted curve in which the underlying rate probably lies. Single
#   observations scatter more widely. ([6](06-fitting-schedules.ipynb))
# - **Barriers.** Limits that keep a random walk within a believable range. The rule for a step that
#   crosses one matters too. ([19](19-random-fertility.ipynb))
# - **Brass's logit system.** A life table made by bending a standard one, with a level $\alpha$ and
#   a tilt $\beta$. ([11](11-mortality-schedules.ipynb))
# - **Chi-square.** An objective that divides each squared error by the curve's rate, so that an
#   error counts for more where rates are low. ([6](06-fitting-schedules.ipynb))
# - **Child dependency.** The height of a migration curve's childhood term over that of its labour
#   force term. It is high where families move, and low in a *labour dominant* flow.
#   ([5](05-migration-schedules.ipynb), [7](07-schedule-families.ipynb))
# - **Closed population.** One with no migration to or from the outside.
#   ([17](17-two-sex-projection.ipynb))
# - **Coale-McNeil curve.** First marriages per member of a cohort, as one standard pattern that is
#   shifted and stretched. ([12](12-fertility-marriage-work.ipynb))
# - **Coale-Trussell curve.** Fertility as the share married, times natural fertility, times the
#   effect of birth control. ([12](12-fertility-marriage-work.ipynb))
# - **Cohort.** A group of people born at the same time. ([0](00-start.ipynb))
# - **Competing risks.** Ways out of one state, each of which removes people from the reach of the
#   others. ([14](14-multistate-life-tables.ipynb))
# - **Components of change.** A step's account: the opening population, plus births and arrivals,
#   less deaths and departures, is the closing one. ([4](04-comparing-projections.ipynb))
# - **Conventional treatment.** Fills the open group from the age below it by the ratio
#   $L(w{+})\,L(w-h)^{-1}$, and lets none of its own members survive.
#   ([2](02-open-age-problem.ipynb))
# - **Crude rate.** All events over all people. It depends on the population's ages as well as on
#   its rates. ([1](01-swedish-data.ipynb), [13](13-swedish-inputs.ipynb))
# - **Disaggregation.** Splits the open group into more ages with the same rates, which moves its
#   problem to an older age. ([2](02-open-age-problem.ipynb))
# - **Double exponential.** A lopsided hump, made of a gate that opens times a decay. It describes
#   moving, childbearing, marriage and divorce. ([5](05-migration-schedules.ipynb),
#   [12](12-fertility-marriage-work.ipynb))

# %% [markdown]
# ## Terms, E to L
#
# - **Eigenvalue and eigenvector.** An eigenvector is a vector that a matrix only rescales, and its
#   eigenvalue is the factor. ([4](04-comparing-projections.ipynb))
# - **Elasticity.** In this course, the change in the stable growth rate for a proportional change
#   in a rate. ([4](04-comparing-projections.ipynb))
# - **Entropy.** A measure of how widely a profile is spread over the ages.
#   ([10](10-logit-system.ipynb))
# - **Expectancy.** The average years still to be lived, in one state or in all. *Life expectancy*
#   is the total, from birth unless an age is given. ([0](00-start.ipynb),
#   [1](01-swedish-data.ipynb))
# - **Exponential method.** Turns rates into probabilities by holding the rates constant within each
#   age group. It is safe at any rate and width. ([3](03-preferred-approach.ipynb))
# - **Exposure.** The person-years lived at risk of an event: the denominator of a rate.
#   ([1](01-swedish-data.ipynb))
# - **Family.** A kind of migration schedule, named by its form and by which of four quantities are
#   unusually high or low. ([7](07-schedule-families.ipynb))
# - **Fan chart.** A picture of a simulation's quantiles, year by year. The edge of a band is not a
#   path. ([19](19-random-fertility.ipynb))
# - **Female-dominant model.** A model of two sexes in which births depend on the women alone.
#   ([17](17-two-sex-projection.ipynb))
# - **Form.** What a migration curve does in old age: nothing (the *reduced* form, 7 parameters), an
#   upward slope (9), a retirement peak (11), or both (13). ([7](07-schedule-families.ipynb))
# - **Fourier series.** A series written exactly as its mean plus waves.
#   ([18](18-fourier-migration.ipynb))
# - **Gamma curve.** A skewed hump, fixed by its propensity, mean, variance and starting age.
#   ([12](12-fertility-marriage-work.ipynb))
# - **Graduation.** Splitting wide age groups into single years, so that each group keeps its total.
#   ([6](06-fitting-schedules.ipynb))
# - **Gross migraproduction rate, GMR.** The gross rate of migration.
#   ([5](05-migration-schedules.ipynb))
# - **Gross rate, gross transition rate.** The sum of a schedule over all ages: the events of
#   someone who stays at risk throughout. It is no probability, and may exceed 1.
#   ([1](01-swedish-data.ipynb), [11](11-mortality-schedules.ipynb))
# - **Gross reproduction rate.** The gross rate of bearing daughters. ([1](01-swedish-data.ipynb))
# - **Growth matrix.** The matrix that takes a whole population, by age and state, one step forward.
#   ([3](03-preferred-approach.ipynb))
# - **Hazard.** A rate among those to whom the event can still happen, such as first marriages per
#   never-married woman. ([12](12-fertility-marriage-work.ipynb))
# - **Heligman-Pollard curve.** Death rates as the sum of childhood, accidents and senescence.
#   ([11](11-mortality-schedules.ipynb))
# - **Hold.** To fix a parameter at a chosen value while the others are fitted.
#   ([6](06-fitting-schedules.ipynb))
# - **Increment-decrement table.** A life table whose states can be entered again. A
#   *multiple-decrement* table has several exits and no returns.
#   ([14](14-multistate-life-tables.ipynb))
# - **Iterative proportional fitting.** Estimates flows from their sums, by scaling a table's
#   columns and rows in turn. ([22](22-your-own-data.ipynb))
# - **Jacobian.** The table of how each residual responds to a nudge in each parameter.
#   ([6](06-fitting-schedules.ipynb))
# - **Jump and labour force shift.** The rise in the rate of migration from the low point to the
#   high peak, and the years that it takes. ([5](05-migration-schedules.ipynb))
# - **Labour asymmetry.** How many times steeper the labour force hump's ascent is than its descent.
#   ([5](05-migration-schedules.ipynb))
# - **Lean.** The distance from a hump's mode up to its mean, in standard deviations.
#   ([12](12-fertility-marriage-work.ipynb))
# - **Least squares.** An objective that adds up squared errors, alike at every age.
#   ([6](06-fitting-schedules.ipynb))
# - **Level.** How much of an event there is, measured by its gross rate. A schedule is a level
#   times a profile. ([5](05-migration-schedules.ipynb), [13](13-swedish-inputs.ipynb))
# - **Leverage and size.** A source of doubt has a size, the standard deviation of its logarithm's
#   change in a decade. Its leverage is how strongly a result responds to a given size.
#   ([21](21-capstone.ipynb))
# - **Life table.** The record of an imaginary cohort that lives its whole life under one set of
#   rates. It describes those rates, and is not a forecast. ([0](00-start.ipynb),
#   [1](01-swedish-data.ipynb))
# - **Linear method.** Turns rates into probabilities by drawing the survivors as a straight line
#   across each age group. It fails when rate times width exceeds 2. ([0](00-start.ipynb),
#   [3](03-preferred-approach.ipynb))
# - **Logit.** Half the logarithm of the odds, $\tfrac12 \ln[m/(1-m)]$. It stretches the interval
#   from 0 to 1 over all the numbers. ([10](10-logit-system.ipynb))
# - **Logit system.** Makes a synthetic migration schedule whose logits are a straight-line function
#   of a standard's. It is also called *relational*. ([10](10-logit-system.ipynb))
# - **Low point, high peak and retirement peak.** The ages at which a migration curve turns: in the
#   teens, in early adult life and, in some flows, near retirement.
#   ([5](05-migration-schedules.ipynb))

# %% [markdown]
# ## Terms, M to P
#
# - **M-ratio.** The rate of migration at ages 0–4 over that at 20–24.
#   ([9](09-regression-system.ipynb))
# - **Markov assumption.** That a person's prospects depend on her age and present state, and not on
#   her past. ([14](14-multistate-life-tables.ipynb))
# - **Marquardt's method.** Fits a curve by repeated regression, with a brake on the steps.
#   ([6](06-fitting-schedules.ipynb))
# - **Mean age.** Of a population, the average over its people. Of a schedule, the average over ages
#   weighted by their rates. The two can differ much. ([1](01-swedish-data.ipynb),
#   [5](05-migration-schedules.ipynb))
# - **Mode.** The age at which a hump is highest. ([12](12-fertility-marriage-work.ipynb))
# - **Model schedule.** A curve that carries a whole age pattern in a few parameters.
#   ([5](05-migration-schedules.ipynb))
# - **Momentum.** The final size of a population, relative to today's, if its birth rates moved at
#   once to replacement. ([4](04-comparing-projections.ipynb))
# - **Monte Carlo error.** The wobble of a simulation's results from one seed to another. More paths
#   reduce it. ([20](20-autoregressive-migration.ipynb))
# - **Move, mover and migrant.** A crossing of a boundary; someone who makes one; and someone who
#   ends an interval in another region than she began it in. ([5](05-migration-schedules.ipynb))
# - **Natural fertility.** The birth rates of couples who do nothing to limit their families.
#   ([12](12-fertility-marriage-work.ipynb))
# - **Net migration.** Arrivals from abroad less departures. It is a number of people, and not a
#   rate. ([17](17-two-sex-projection.ipynb))
# - **Net rate.** The events of an average life: each age's rate times the years lived at risk of
#   it, added up. ([14](14-multistate-life-tables.ipynb))
# - **Net reproduction matrix and rate.** The matrix holds a newborn girl's expected daughters, by
#   her state of birth and theirs. Its largest eigenvalue, the rate, is the ratio of one generation
#   to the last. ([4](04-comparing-projections.ipynb))
# - **Objective.** The one number that a fit makes as small as it can.
#   ([6](06-fitting-schedules.ipynb))
# - **Open age group.** The last age group, such as 85 and over, which has no upper end.
#   ([1](01-swedish-data.ipynb), [2](02-open-age-problem.ipynb))
# - **Parental shift.** The average gap between a child's age and the adult age with the same rate
#   of migration. ([5](05-migration-schedules.ipynb), [8](08-schedule-sensitivity.ipynb))
# - **Parental-shift regularity.** The childhood term's descent over the labour force hump's. Near
#   1, children's rates echo their parents'. ([5](05-migration-schedules.ipynb))
# - **Path.** The course of a level or a parameter through time. In a simulation, one random history
#   and the projection that follows from it. ([16](16-variable-projection.ipynb),
#   [17](17-two-sex-projection.ipynb))
# - **Person-year.** One person living for one year, or two for six months each.
#   ([0](00-start.ipynb))
# - **Phase randomisation.** Makes new histories, or *pseudo-realisations*, by keeping a series'
#   amplitudes and drawing new phases. ([18](18-fourier-migration.ipynb))
# - **Poisson objective.** Finds the curve under which the observed counts are likeliest. It needs
#   the exposures. ([6](06-fitting-schedules.ipynb))
# - **Pooling.** Finding the mean and standard deviation of several groups together from those of
#   each. ([7](07-schedule-families.ipynb))
# - **Preferred treatment.** Fills the open group from two sources: the survivors of the age below,
#   and its own. ([3](03-preferred-approach.ipynb))
# - **Profile.** A schedule scaled to sum to 1. It says at what ages an event happens.
#   ([5](05-migration-schedules.ipynb), [13](13-swedish-inputs.ipynb))
# - **Projection.** The future of a population under stated rates. It becomes a forecast only if
#   someone believes those rates. ([2](02-open-age-problem.ipynb))
# - **Propensity.** The area under a hump: its gross rate. ([12](12-fertility-marriage-work.ipynb))

# %% [markdown]
# ## Terms, Q to Z
#
# - **Quantile.** The value below which a given share of the paths lie. The *median* has half below
#   it. ([18](18-fourier-migration.ipynb))
# - **Random walk.** A series in which each year is the last plus a random step. Its spread grows
#   with the square root of time. ([19](19-random-fertility.ipynb))
# - **Rate, occurrence/exposure rate.** Events divided by the person-years lived at risk of them.
#   ([0](00-start.ipynb), [1](01-swedish-data.ipynb))
# - **Reconstruction.** An input that a paper used and did not print, rebuilt from other facts.
#   Those facts cannot then test it. ([4](04-comparing-projections.ipynb),
#   [13](13-swedish-inputs.ipynb))
# - **Regression system.** Makes a synthetic migration schedule from three facts, by regressions
#   among the parameters. It is also called *correlational*. ([9](09-regression-system.ipynb))
# - **Replacement.** The level of fertility at which each generation is as large as the last.
#   ([4](04-comparing-projections.ipynb), [17](17-two-sex-projection.ipynb))
# - **Rescaled intercept.** Moves a regression line so that it passes through the starting schedule,
#   and nothing jumps in the first year. ([16](16-variable-projection.ipynb))
# - **Residual.** The observed rate less the fitted one, divided by whatever scale the objective
#   uses. ([6](06-fitting-schedules.ipynb))
# - **Ridge.** A long run of almost equally good fits, along which parameters make up for one
#   another. Those parameters are *unidentified*. ([6](06-fitting-schedules.ipynb))
# - **Rogers-Castro curve.** The model schedule of migration: childhood, a labour force hump,
#   perhaps a term for old age, and a constant. ([5](05-migration-schedules.ipynb))
# - **Scenario.** A model stated as profiles and levels, any of which may change through time. Each
#   pair is a *transition*. ([14](14-multistate-life-tables.ipynb),
#   [16](16-variable-projection.ipynb))
# - **Schedule.** A set of rates by age. ([1](01-swedish-data.ipynb))
# - **Seed.** The number that fixes a simulation's random draws, so that it can be repeated.
#   ([18](18-fourier-migration.ipynb))
# - **Senescence.** The steady rise of mortality with age in adult life.
#   ([11](11-mortality-schedules.ipynb))
# - **Sex ratio at birth.** Boys born for each girl, about 1.05. ([17](17-two-sex-projection.ipynb))
# - **Shift of regime.** A change, part-way through a series, in the process that makes it.
#   ([20](20-autoregressive-migration.ipynb))
# - **Spline.** A chain of cubic curves, joined without kinks. ([6](06-fitting-schedules.ipynb))
# - **Stable population.** Where constant rates lead: fixed shares by age and state, all growing at
#   one rate. ([4](04-comparing-projections.ipynb))
# - **Standard.** A typical schedule or life table, from which others are made.
#   ([8](08-schedule-sensitivity.ipynb), [10](10-logit-system.ipynb))
# - **Standard error.** How far an estimate would typically move with other data, or with another
#   seed. It knows nothing of bias. ([6](06-fitting-schedules.ipynb),
#   [20](20-autoregressive-migration.ipynb))
# - **Standardising.** Applying several sets of rates to one population's ages, so that their crude
#   rates can be compared. ([1](01-swedish-data.ipynb))
# - **State.** One of the conditions among which people move, such as a region or a marital status.
#   ([0](00-start.ipynb))
# - **Stationary population.** One with constant births and constant rates, so that its numbers by
#   age are the life table's $L(x)$. ([2](02-open-age-problem.ipynb))
# - **Stationary series.** One whose behaviour does not depend on the date.
#   ([18](18-fourier-migration.ipynb))
# - **Stochastic projection.** Many projections, each under randomly drawn rates, which together
#   give probabilities. ([17](17-two-sex-projection.ipynb))
# - **Survivorship proportion.** The share of an age group that is alive one step later and one
#   group older, by state. ([2](02-open-age-problem.ipynb))
# - **Synthetic.** Inferred or invented, and never observed. ([9](09-regression-system.ipynb),
#   [18](18-fourier-migration.ipynb))
# - **Terminal treatment.** A projection's rule for the open age group: conventional, disaggregation
#   or preferred. ([2](02-open-age-problem.ipynb))
# - **Tidy table.** One with a row for each state and age, and a column for each kind of count or
#   rate. ([0](00-start.ipynb), [22](22-your-own-data.ipynb))
# - **Total fertility rate, TFR.** The sum of the birth rates over all ages, counting babies of both
#   sexes. ([17](17-two-sex-projection.ipynb))
# - **Transition probability.** The chance that someone in one state at an exact age is in a given
#   state at a later one. ([0](00-start.ipynb))
# - **Two-sex problem.** Marriages and births need both sexes, and separate models of each do not
#   agree on their number. ([15](15-constant-projection.ipynb), [17](17-two-sex-projection.ipynb))
# - **Unidentified.** Said of a parameter when very different values of it fit the data about as
#   well. ([6](06-fitting-schedules.ipynb))
# - **Variant.** One of a few fixed futures, such as high, middle and low. It has no probability
#   attached. ([17](17-two-sex-projection.ipynb))

# %% [markdown]
# ## Symbols
#
# In every matrix **the column is the origin and the row the destination**. A table of expectancies
# is the other way round, with a row for each starting state.
#
# ### Life tables and projections
#
# | Symbol | Meaning | Lesson |
# |---|---|---|
# | $x$, $t$ | Age and calendar year | [0](00-start.ipynb), [2](02-open-age-problem.ipynb) |
# | $h$ | Width of an age group, and length of a step, in years | [0](00-start.ipynb) |
# | $w$, $w{+}$ | The age at which the open group starts, and that group | [3](03-preferred-approach.ipynb) |
# | $K(x, t)$ | People aged $x$ in year $t$, with an entry for each state | [2](02-open-age-problem.ipynb) |
# | $m(x)$ | A rate per person-year, most often of moving | [0](00-start.ipynb), [5](05-migration-schedules.ipynb) |
# | $d(x)$, $f(x)$ | Death rate and birth rate | [0](00-start.ipynb), [4](04-comparing-projections.ipynb) |
# | $M$ | The matrix of rates. Each column adds up to its state's death rate | [0](00-start.ipynb) |
# | $I$ | The identity matrix | [0](00-start.ipynb) |
# | $P$ | Transition probabilities, from one exact age to the next | [0](00-start.ipynb) |
# | $l(x)$ | Survivors to exact age $x$, per birth | [0](00-start.ipynb), [1](01-swedish-data.ipynb) |
# | $L(x)$ | Years lived in the age group, per birth | [0](00-start.ipynb), [1](01-swedish-data.ipynb) |
# | $U(x)$ | Years lived in the age group, per person who enters it | [3](03-preferred-approach.ipynb) |
# | $T(x)$ | Years lived from age $x$ on, per birth | [1](01-swedish-data.ipynb) |
# | $e(x)$ | Expectancy at age $x$. With a power, $e$ is the number 2.718… | [0](00-start.ipynb), [1](01-swedish-data.ipynb) |
# | $S(x)$ | Survivorship proportions, from one age group to the next | [2](02-open-age-problem.ipynb) |
# | $G$, $B(x)$ | The growth matrix, and its blocks that make babies | [3](03-preferred-approach.ipynb) |
# | $r$ | Stable growth rate, continuous and per year | [4](04-comparing-projections.ipynb) |
# | $p(x)$ | A profile | [13](13-swedish-inputs.ipynb) |
#
# ### Curves and fitting
#
# Each curve keeps its paper's letters, so $\alpha$, $\gamma$, $\sigma$ and a few others mean
# different things in different lessons.
#
# | Symbol | Meaning | Lesson |
# |---|---|---|
# | $a_1$, $\alpha_1$ | Height and descent of migration's childhood term | [5](05-migration-schedules.ipynb) |
# | $a_2$, $\alpha_2$, $\mu_2$, $\lambda_2$ | Height, descent, position and ascent of the labour force hump | [5](05-migration-schedules.ipynb) |
# | $a_3$, $\alpha_3$, $\mu_3$, $\lambda_3$ | The same for the retirement peak | [5](05-migration-schedules.ipynb) |
# | $a_4$, $\lambda_4$ | Level and steepness of the upward slope in old age | [7](07-schedule-families.ipynb) |
# | $c$ | Migration's constant term | [5](05-migration-schedules.ipynb) |
# | $\delta_{12}$, $\delta_{32}$, $\delta_{1c}$ | $a_1/a_2$ (child dependency), $a_3/a_2$ and $a_1/c$ | [5](05-migration-schedules.ipynb) |
# | $\sigma_2$, $\sigma_3$ | $\lambda_2/\alpha_2$ (labour asymmetry) and $\lambda_3/\alpha_3$ | [5](05-migration-schedules.ipynb) |
# | $\beta_{12}$ | $\alpha_1/\alpha_2$ (parental-shift regularity) | [5](05-migration-schedules.ipynb) |
# | $x_l$, $x_h$, $x_r$ | Low point, high peak and retirement peak | [5](05-migration-schedules.ipynb) |
# | $X$, $B$, $A$ | Labour force shift, jump and parental shift | [5](05-migration-schedules.ipynb) |
# | $y_h$ | Height of the labour force hump at its top | [8](08-schedule-sensitivity.ipynb) |
# | $y(x)$, $E$ | Observed rates, and a fit's absolute errors as a percentage of them | [6](06-fitting-schedules.ipynb) |
# | $J$, $k$, $D$ | Marquardt's Jacobian and brake, and the diagonal of $J^\top J$ | [6](06-fitting-schedules.ipynb) |
# | $m_s(x)$, $H$ | A standard schedule, and its entropy | [10](10-logit-system.ipynb) |
# | $\gamma$, $\rho$ | Level and contrast in the logit system | [10](10-logit-system.ipynb) |
# | $Q_0$, $Q_1$, $\gamma$ | Mortality at ages 0 and 1, and the pace of its fall in childhood | [11](11-mortality-schedules.ipynb) |
# | $Q_A$, $X_A$, $\sigma$ | Height, age and width of the accident hump | [11](11-mortality-schedules.ipynb) |
# | $Q_S$, $X_S$ | Level of senescence, and the years in which it is multiplied by $e$ | [11](11-mortality-schedules.ipynb) |
# | $Y(x)$, $\alpha$, $\beta$ | Brass's logit of a life table, with its level and tilt | [11](11-mortality-schedules.ipynb) |
# | $a$, $\alpha$, $\mu$, $\lambda$ | Height, descent, position and ascent of a double exponential | [12](12-fertility-marriage-work.ipynb) |
# | $\Gamma$, $\psi$ | The gamma function, and the slope of its logarithm | [12](12-fertility-marriage-work.ipynb) |
# | $g(x)$, $G(x)$, $x_0$, $k$ | First marriages, their running total, their starting age and their stretch | [12](12-fertility-marriage-work.ipynb) |
# | $n(x)$, $v(x)$, $M$, $m$ | Natural fertility, the pattern of birth control, the level and the degree of control | [12](12-fertility-marriage-work.ipynb) |
#
# ### Time series, simulation and flows
#
# | Symbol | Meaning | Lesson |
# |---|---|---|
# | $z(t)$ | Net migrants in year $t$. In the capstone, the logarithm of a random factor | [17](17-two-sex-projection.ipynb), [21](21-capstone.ipynb) |
# | $g(x)$ | The share of net migrants at age $x$ | [17](17-two-sex-projection.ipynb) |
# | $A_k$, $\theta_k$ | Amplitude and phase of the wave with $k$ cycles | [18](18-fourier-migration.ipynb) |
# | $v(t)$ | People in 2050 for each migrant of year $t$ | [18](18-fourier-migration.ipynb) |
# | $R(t)$ | The TFR in year $t$ | [19](19-random-fertility.ipynb) |
# | $\varepsilon(t)$, $\sigma$ | A random step or shock, and its standard deviation | [19](19-random-fertility.ipynb) |
# | $\mu$, $\varphi$ | Mean and autocorrelation of an AR(1) | [20](20-autoregressive-migration.ipynb) |
# | $n$, $s$ | A number of years, schedules or paths, and a standard deviation among them | [7](07-schedule-families.ipynb), [20](20-autoregressive-migration.ipynb) |
# | $F$ | A table of flows between states | [22](22-your-own-data.ipynb) |

# %% [markdown]
# ## Statuses of a comparison
#
# `compare` sets our numbers beside a paper's, and gives each a status ([1](01-swedish-data.ipynb)).
#
# | Status | Meaning |
# |---|---|
# | `exact` | Agrees to the printed digits |
# | `close` | Agrees within a tolerance that has a stated cause |
# | `differs` | Does not agree. The note gives the misprint, or the likely cause, or says that none is known |
# | `input` | Was used to build the case, so its agreement is no evidence |
# | `no-data` | Cannot be checked, because its data are not printed |
# | `failed` | Should agree and does not. The cell stops with an error |

# %% [markdown]
# ## The four papers
#
# - Just, Peer, and Kao-Lee Liaw (1983). *An Improved Method of Computing Multistate Survivorship
#   Proportions for the Terminal Age Groups.* Working Paper WP-83-65. Laxenburg: International
#   Institute for Applied Systems Analysis. Lessons [1](01-swedish-data.ipynb) to
#   [4](04-comparing-projections.ipynb).
# - Rogers, Andrei, and Luis J. Castro (1981). *Model Schedules in Multistate Demographic Analysis:
#   The Case of Migration.* Working Paper WP-81-22. Laxenburg: International Institute for Applied
#   Systems Analysis. Lessons [5](05-migration-schedules.ipynb) to [10](10-logit-system.ipynb).
# - Rogers, Andrei, and Friedrich Planck (1984). *Parametrized Multistate Population Projections.*
#   Collaborative Paper CP-84-35. Laxenburg: International Institute for Applied Systems Analysis.
#   Lessons [11](11-mortality-schedules.ipynb) to [16](16-variable-projection.ipynb).
# - Hartmann, Michael (2004). *Stochastic projections of the Swedish population.* Unit for
#   Demography, Statistics Sweden, February 2004. Our copy has no title, so this is its first
#   heading. Lessons [17](17-two-sex-projection.ipynb) to [20](20-autoregressive-migration.ipynb).

# %% [markdown]
# ---
# Previous: [22. Your own data](22-your-own-data.ipynb) · [Course map](00-start.ipynb)
