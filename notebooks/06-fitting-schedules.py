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
# # 6. Fitting schedules
#
# **Which curve do the data choose, and how much of it should we believe?**
#
# In the last lesson the parameters were handed to us. Now we find them, first by eye, then with a
# dozen lines of NumPy, and then with the library. We shall recover numbers printed in the 1980s to
# their last digit. We shall also find that four of them mean almost nothing, and that the curve they
# describe is sound all the same.
#
# **Paper:** Rogers & Castro (1981), Appendix A, section 3.1 and the measure of fit in section 2.2.
#
# **Before you start:** the model schedule, from [lesson 5](05-migration-schedules.ipynb). It helps to
# have met linear regression.
#
# **Time:** 75 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures.migration import plot_curves, plot_graduation
from mstate.papers import compare, rogers_castro
from mstate.widgets import FitExplorer

setup()

# %% [markdown]
# ## Fitting by eye
#
# Write $y(x)$ for the observed rates and $m(x)$ for the curve. Add up the gaps between them,
# ignoring their signs, and ask what percentage that is of all the rates. This is the **error** $E$
# by which the paper judges a fit, its equation (2):
#
# $$ E = 100\,\frac{\sum_x |\,y(x) - m(x)\,|}{\sum_x y(x)}. $$
#
# Below are Stockholm's rates, scaled to a GMR of 1, and a poor first guess. Try to bring $E$ under
# 10%. **Predict first:** which single slider will help most? And once it is right, will it stay
# right while you move the others? Two of the sliders set the retirement hump's age and height
# directly, for a reason that will appear. When you have done your best, press *Show the optimum*.

# %% alt="Stockholm's observed migration rates by age with a first guess at the curve, which peaks too late and has no retirement peak. A second panel shows the residuals, largest around age 20."
FitExplorer()

# %% [markdown]
# The position $\mu_2$ helps most, because a steep slope in the wrong place makes large errors.
# After that the sliders fight back. Change the descent $\alpha_2$ and the peak's height changes, so
# $a_2$ must follow, and then the tail is wrong and so is $c$. Parameters that can partly do each
# other's work are the whole difficulty of fitting. Even the optimum leaves an $E$ of about 7%: much
# of that is chance, which no smooth curve should follow.
#
# ## What is "best"?
#
# A computer needs one number to make small, the **objective**. There are three usual choices.
#
# | Objective | Adds up, over ages | Its view of an error |
# |---|---|---|
# | least squares | $(y - m)^2$ | The same at every age, so the tall peak rules |
# | chi-square | $(y - m)^2 / m$ | More serious where the rate is low |
# | Poisson | $2K\,[\,y \ln(y/m) - (y - m)\,]$ | More serious where the rate is low or the population $K$ is large |
#
# The last two rest on a fact about counts of independent events: their variance equals their mean.
# A rate from $K$ person-years then has variance $m/K$, so high rates are noisier, in absolute
# terms, and deserve more slack. Making the Poisson objective small finds the curve under which the
# observed counts are likeliest, so it is the natural choice when you have counts. The paper uses
# chi-square, which needs only rates.
#
# ## Marquardt's method by hand
#
# We start with the easier flow, from the rest of Sweden, which needs only seven parameters. The
# **residuals** are $(y - m)/\sqrt{m}$, so that their squares add up to chi-square.

# %%
observed = rogers_castro.observed_rates("Rest of Sweden")
rest = observed / observed.sum()
x, y = np.arange(85) + 0.5, rest.to_numpy()
names = ["a1", "alpha1", "a2", "alpha2", "mu2", "lambda2", "c"]


# %%
def residuals(p):
    a1, alpha1, a2, alpha2, mu2, lambda2, c = p
    m = a1 * np.exp(-alpha1 * x) + a2 * np.exp(-alpha2 * (x - mu2) - np.exp(-lambda2 * (x - mu2)))
    return (y - (m + c)) / np.sqrt(m + c)


# %% [markdown]
# If the residuals were straight-line functions of the parameters $p$, one regression would finish the
# job. They are not, but close to any guess they nearly are. So nudge each parameter in turn, and
# record how all 85 residuals respond. That table of slopes is the **Jacobian**, $J$. Regress the
# residuals on it, take the step that the regression suggests, and repeat:
#
# $$ p \leftarrow p - \left(J^\top J + k\,D\right)^{-1} J^\top \text{residuals}(p). $$
#
# $D$ is the diagonal of $J^\top J$, and $k$ is a brake (the paper's $\lambda$). With $k = 0$ this is
# plain regression, which can overshoot. With a large $k$ it is a short, safe step downhill. Levenberg
# and Marquardt's idea was to ease the brake after each success, and press it after each failure.


# %%
def step(p, brake):
    nudges = 1e-8 * np.eye(len(p))
    J = np.column_stack([(residuals(p + nudge) - residuals(p)) / 1e-8 for nudge in nudges])
    D = np.diag((J.T @ J).diagonal())
    return p - np.linalg.solve(J.T @ J + brake * D, J.T @ residuals(p))


# %%
p, brake, history = np.array([0.02, 0.1, 0.06, 0.1, 20, 0.4, 0.003]), 1.0, []
for _ in range(20):
    history.append(now := (residuals(p) ** 2).sum())
    trial = step(p, brake)
    p, brake = (trial, brake / 10) if (residuals(trial) ** 2).sum() < now else (p, brake * 10)
np.round(history[:8], 4)

# %% [markdown]
# Chi-square drops to 0.0142 within a few steps, and stays there. The library's `fit` does the same
# from several starting points that it reads off the data, so you never have to supply a guess.

# %%
fit = ms.RogersCastro.fit(rest, form=7, objective="chi-square")
assert np.allclose([fit.schedule.parameters[name] for name in names], p, rtol=1e-3)
by_hand = {(name, "Rest of Sweden"): value for name, value in zip(names, p, strict=True)}
compare("rogers-castro", "Rogers & Planck Table 2", by_hand)

# %% [markdown]
# Rogers and Planck printed their fit to this flow in 1984, and our little loop has all seven of its
# parameters to the last digit. That takes four conventions. The papers state the first two, and the
# others had to be found by trial: close the ages at 84+, scale to a GMR of 1, read the curve at
# mid-year, and divide the residual by $\sqrt{m}$. (The paper's equation A5 prints $m^2$, which does
# not give its results.) How much does the objective matter?

# %%
people = rogers_castro.observed_counts("Rest of Sweden").population
fits = {
    "chi-square": fit,
    "least squares": ms.RogersCastro.fit(rest, form=7, objective="least-squares"),
    "Poisson": ms.RogersCastro.fit(observed, form=7, objective="poisson", exposure=people),
}

# %%
shapes = {name: {**each.schedule.parameters, "E": each.E} for name, each in fits.items()}
pd.DataFrame(shapes).loc[["mu2", "alpha2", "lambda2", "E"]].round(2)

# %% [markdown]
# Not much. The position moves by under two months, and the ascent by under a tenth of its value. That
# is enough to spoil a reproduction, and too little to change the story.
#
# ## How sure are we?
#
# Another year would have brought other migrants, and other estimates. The Jacobian tells us how
# different. If nudging a parameter barely changes the residuals, or changes them in a way that other
# parameters can undo, the data hold it loosely, and its **standard error** is large.

# %%
fit.estimates.loc[["mu2", "alpha2", "lambda2"], ["estimate", "standard error"]].round(3)

# %% alt="Observed rates from the rest of Sweden, with the fitted curve rising steeply to a peak at 20. A narrow shaded band surrounds the curve, and many of the dots lie just outside it."
ax = fit.plot()
labels = ax.set(xlabel="Age (years)", ylabel="Rate per year, at a GMR of 1")

# %% [markdown]
# Two standard errors either way make a rough 95% interval. So $\mu_2$ is known to about three
# months, but $\lambda_2$ only to between 0.54 and 0.78, since the whole ascent rests on four or
# five ages. The shaded **band** carries the same doubt over to the curve. It says where the
# *underlying* rate probably lies; single observations scatter more widely, and here about half fall
# outside it.
#
# ## Stockholm's ridge
#
# Now for the harder flow. `unit_rates` gives its rates scaled to a GMR of 1. Try seven parameters
# first, and look at what is left over.

# %% alt="Residuals of the seven-parameter fit to Stockholm by age. They scatter about zero until 55, then run above it to the late sixties and below it after 70."
stockholm = rogers_castro.unit_rates("Stockholm")
ax = ms.RogersCastro.fit(stockholm, form=7).plot_residuals()
labels = ax.set(xlabel="Age (years)", ylabel="Observed − fitted, at a GMR of 1")

# %% [markdown]
# Chance would scatter the residuals on both sides of zero. At the younger ages it does. But from 55
# they come in runs, above the line through the sixties and below it afterwards. The curve has
# missed a retirement peak, and raised its constant to make up. With `form="auto"`, the library adds
# terms only if they earn their place. Always read a fit's warnings.

# %%
free = ms.RogersCastro.fit(stockholm, form="auto")
print(f"{free.form} parameters, E = {free.E:.1f}%", *free.warnings, sep="\n")

# %% [markdown]
# The peak is accepted, and $E$ falls from 9.5% to 7.2%. But the search has pushed $\mu_3$ as far as
# it is allowed to go. To see why, **hold** $\mu_3$ at several values, and fit the other ten
# parameters each time.

# %%
ridge = {mu3: ms.RogersCastro.fit(stockholm, form=11, hold={"mu3": mu3}) for mu3 in (65, 85, 120)}
curves = {f"μ₃ = {mu3}": each.schedule for mu3, each in ridge.items()}
table = pd.DataFrame({"chi-square": [round(each.loss, 4) for each in ridge.values()]}, list(curves))
table["log10 of a3"] = [round(np.log10(curve.a3)) for curve in curves.values()]
table.assign(peak=[round(curve.measures().retirement_peak) for curve in curves.values()])

# %% alt="Stockholm's rates from age 40 to 85 with three fitted curves whose mu3 is 65, 85 and 120. The curves nearly coincide, each with a peak at about 61."
ax = plot_curves(curves, "Three fits along the ridge", observed=stockholm, ages=(40, 85))

# %% [markdown]
# We have moved $\mu_3$ by 55 years and $a_3$ by ten powers of ten, and the curve has hardly
# stirred. The data can tell a small bump's age, height and width. That is three facts, and the term
# has four parameters. So there is a long **ridge** of almost equally good fits, and the parameters
# along it are **unidentified**. Chi-square keeps creeping down as $\mu_3$ grows, and a search ends
# wherever it happens to give up. The authors saw the symptom: their retirement parameters changed
# with their starting values.
#
# The lesson is general. Report the peak's age and height, which the data know, and never compare
# $\mu_3$ between regions. To reproduce the paper we must stand where it stopped, holding its $\mu_3$
# and $\alpha_3$. Those two then count as inputs, and the other nine are the test.

# %%
single = ms.RogersCastro.fit(stockholm, form=11, hold={"mu3": 85.01, "alpha3": 0.369})
E = 100 * (stockholm - single.schedule(x)).abs().sum() / stockholm.sum()
assert np.isclose(E, single.E)
compare("rogers-castro", "Section 2.2", {"E, Stockholm females": E})

# %% [markdown]
# Our $E$ is 7.27% and the paper's 7.30%. We cannot account for the gap, though it is smaller than
# the change in $E$ along the ridge. The parameters of `single` meet Table 3.1 in the next section.
# First we try those that Rogers and Planck print for the same rates, from a slightly different spot
# on the ridge.

# %%
later = ms.RogersCastro.fit(stockholm, form=11, hold={"mu3": 85.84, "alpha3": 0.392})
column = pd.DataFrame({"Stockholm": later.schedule.parameters})
compare("rogers-castro", "Rogers & Planck Table 2", column)

# %% [markdown]
# Eight of the nine free parameters match, and $a_1$ sits on the edge between two roundings.
#
# ## When the data come in five-year groups
#
# Of the paper's countries, only Sweden had single years of age. The others' groups had to be split
# first, which is called **graduation**. The trick is to work with the running total of the rates,
# which is known exactly at ages 0, 5, 10 and so on. Pass a smooth curve through those points, read it
# at every birthday, and take differences. Each group keeps its total, whatever the curve. The paper's
# curve is a *cubic spline*, a chain of cubics joined without kinks. Sweden lets us test it: group the
# single years, split them again, and see what was lost.

# %% alt="Rates from the rest of Sweden to age 50 as single-year dots, as five-year steps and as a spline. The spline rises too early and too gently, and its peak is lower and later than that of the dots."
grouped = rogers_castro.observed_rates("Rest of Sweden", width=5)
graduated = ms.graduate_rates(grouped, method="spline", last_age=84)
assert np.allclose(graduated.groupby(graduated.index // 5).mean(), grouped)
ax = plot_graduation(observed, grouped, graduated)

# %% [markdown]
# The spline cannot know that the rise is packed into the last years of the teens, so it spreads it
# out. Expect a fit to graduated rates to have too low a $\lambda_2$. The paper's Table 3.1 makes this
# test, and we repeat it for Stockholm.

# %%
five = rogers_castro.observed_rates("Stockholm", width=5)
five = ms.graduate_rates(five, method="spline", last_age=84)
coarse = ms.RogersCastro.fit(five / five.sum(), form=11, hold={"mu3": 81.20, "alpha3": 0.364})
both = {"Stockholm 1 yr": single.schedule.parameters, "Stockholm 5 yr": coarse.schedule.parameters}
compare("rogers-castro", "Table 3.1", pd.DataFrame(both))

# %%
ascents = rogers_castro.table("Table 3.1").loc["lambda2"]
ascents.index = ascents.index.str.removesuffix(" yr").str.rsplit(n=1, expand=True)
ascents.unstack().add_suffix("-year groups").sort_values("1-year groups")

# %% [markdown]
# All eighteen free parameters match, and the second table has the paper's $\lambda_2$ for every
# region. Grouping lowers Stockholm's $\lambda_2$ from 0.369 to 0.313, and the other regions show
# the same bias, at its worst where the true ascent is steepest. In Lower and Upper North more than
# half of it is lost. From single years $\lambda_2$ ranges from 0.369 to 0.711, and from groups only
# from 0.305 to 0.395: the differences between regions have been all but erased. Remember that when
# we compare countries.
#
# A spline has one more vice. Where numbers fall steeply it overshoots, and can go below zero. Here is
# an invented tail of counts at the oldest ages.

# %%
tail = {85: 1071, 90: 164, 95: 5.03, 100: 0.39}
split = {way: ms.graduate_counts(tail, method=way, last_age=104) for way in ("spline", "monotone")}
pd.DataFrame(split).loc[94:100].round(2).T

# %% [markdown]
# The spline has negative people. The library's default, `"monotone"`, keeps each group's total too,
# and is never negative. Use the spline to reproduce the paper, and the default for your own work.
#
# ## Summary
#
# - A fit makes an objective small. Chi-square and Poisson allow for high rates being noisier.
# - Marquardt's method is repeated regression with a brake.
# - Residuals show what a curve has missed. Standard errors and the band show how firmly it is held.
# - A curve can be well known while its parameters are unidentified, as at Stockholm's retirement peak.
# - Graduation keeps each group's total, but blunts the ascent.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Derive.** A colleague fits `rest`, but reads the curve at ages 0, 1, 2, … and not at mid-year.
# What $\mu_2$ does she get? Reason it out, to two decimals. You can test your answer by passing
# `width=0` to `fit`.

# %%
answer = None
check("fitting_schedules.whole_ages", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = fit.schedule.mu2 - 0.5
# ```
#
# She has slid every point half a year to the left, so the curve slides too, and $\mu_2$ is 17.42. Her
# $E$ is the same as ours, so nothing warns her. Yet the shift is more than three standard errors.
#
# </details>

# %% [markdown]
# **2. How good could a fit be?** Suppose that `single` is the exact truth. A count with mean $n$
# misses that mean by about $\sqrt{2n/\pi}$ on average. What $E$ would chance alone give in
# Stockholm? The true rates are `1.427 * single.fitted`, and
# `rogers_castro.observed_counts("Stockholm")` has the population.

# %%
answer = None
check("fitting_schedules.noise_floor", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# women = rogers_castro.observed_counts("Stockholm").population
# truth = 1.427 * single.fitted
# misses = np.sqrt(2 * truth * women / np.pi) / women
# answer = 100 * misses.sum() / truth.sum()
# ```
#
# About 6.0%, against the 7.3% that we found. Most of the error is noise. With a quarter of the
# population this floor would double, so a large $E$ may mean a small flow and not a bad model.
#
# </details>

# %% [markdown]
# **3. Change the data.** The rest of Sweden has $\lambda_2 = 0.66$. Predict what a seven-parameter
# fit to its `graduated` rates will give, using the table of regions above. Then fit them.

# %%
answer = None
check("fitting_schedules.blunted_ascent", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = ms.RogersCastro.fit(graduated, form=7).schedule.lambda2
# ```
#
# It is 0.30, less than half, and about six standard errors from the single-year value. Standard
# errors measure chance. They know nothing of a bias in how the data were prepared.
#
# </details>

# %% [markdown]
# ---
# Previous: [5. Migration schedules](05-migration-schedules.ipynb) · [Course map](00-start.ipynb) · Next: [7. Families of schedules](07-schedule-families.ipynb)
