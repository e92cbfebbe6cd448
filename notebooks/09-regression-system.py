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
# # 9. The regression system
#
# **A survey gives you two migration rates. Can you supply the other eighty-three?**
#
# Sweden registers every move. Most countries do not, and a projection needs a rate for every age all
# the same. What saves us is that schedules resemble one another. If we know a few facts about a flow,
# the flows that *have* been measured can tell us the rest. The result is a **synthetic schedule**: one
# that is inferred, and was never observed. The paper offers two ways to make one. This lesson builds
# the first, and then tests it on flows whose true shape we know.
#
# **Paper:** Rogers & Castro (1981), section 4.
#
# **Before you start:** the ratios and landmarks of [lesson 5](05-migration-schedules.ipynb), the error
# $E$ of [lesson 6](06-fitting-schedules.ipynb), and the idea of a regression line.
#
# **Time:** 60 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures.synthetic import plot_covariation, plot_curves, plot_panels
from mstate.papers import compare, rogers_castro

setup()
x = np.arange(85) + 0.5

# %% [markdown]
# ## Parameters travel together
#
# Students of mortality got here first. Coale and Demeny noticed that a population with high death
# rates at one age has them at most ages, and built whole life tables from a single index by
# regression. The paper calls this the **correlational** approach. Its own version regresses the
# *parameters* of the curve on one another, so that what comes out is always a smooth schedule.
#
# That can work only if the seven parameters are not really free. Let us look at two of them, for the
# women leaving each Swedish region, with every curve scaled to a GMR of 1.

# %% alt="A scatter of eight Swedish regions: the height a2 rises with the rate of descent alpha2, from Stockholm at the lower left to the northern regions at the upper right, close to a straight line."
regions = {n: c for n, c in rogers_castro.swedish_regions().items() if "females" in n}
parameters = pd.DataFrame({name: curve.scaled().parameters for name, curve in regions.items()}).T
ax = plot_covariation(parameters, intercept=-0.006, slope=0.645)

# %% [markdown]
# Tell me $\alpha_2$, and I can tell you $a_2$. There is a reason for it. The area under the hump is
# roughly $a_2/\alpha_2$, and the hump holds much the same share of the GMR everywhere. A hump that
# dies away faster must therefore start higher.
#
# The line is the paper's, $a_2 = -0.006 + 0.645\,\alpha_2$, with a correlation of 0.92. It was fitted
# to the many flows between pairs of regions, and is a little flatter than our eight points.
# Those flows were never printed, and we must take all of this lesson's coefficients on trust. Here is
# the full set for Swedish women, from Table 4.1.

# %%
swedish = rogers_castro.regression_system("females", "Swedish")
swedish

# %% [markdown]
# Each row is an equation. Leave the first for later, and read the second as
# $\mu_2 = -1.08 + 0.086\,x_l + 0.914\,x_h - 2.527\,\delta_{12}$. It says that $\mu_2$ follows the high
# peak nearly year for year, as lesson 8 would lead us to expect. The system asks for just three facts:
#
# - the **low point** $x_l$, which is about the age of leaving school;
# - the **high peak** $x_h$, which is near the usual age of marriage or of a first job;
# - the **child dependency** $\delta_{12}$, which says whether families move or single people.
#
# Someone who knows a country could guess the first two without any migration statistics at all.
#
# ## Stockholm, by hand
#
# Pretend that we have lost Stockholm's rates, and remember only that $x_l = 14.81$, $x_h = 22.70$ and
# $\delta_{12} = 0.604$. We follow the paper's Exhibit 4.1. First comes the labour force hump: its
# position, its lopsidedness and its ascent.

# %%
low, high, delta12 = 14.81, 22.70, 0.604
mu2 = -1.080 + 0.086 * low + 0.914 * high - 2.527 * delta12
sigma2 = 8.054 + 1.592 * low - 1.423 * high + 8.019 * delta12
lambda2 = 1.759 + 0.155 * low - 0.169 * high + 0.192 * delta12
np.round([mu2, sigma2, lambda2], 3)

# %% [markdown]
# The hump sits at 19.4 years, and rises at 0.334 a year, about four times as fast as it falls. Look at
# the signs in the equation for $\lambda_2$. The two ages have nearly equal and opposite coefficients,
# so what counts is the gap between them: a short climb must be a steep one.
#
# The definition $\sigma_2 = \lambda_2/\alpha_2$ now gives the descent, and the line in our picture
# gives the height. Childhood and the constant are then hung on the hump by their ratios.

# %%
alpha2 = lambda2 / sigma2
a2 = -0.006 + 0.645 * alpha2
a1 = delta12 * a2
alpha1 = alpha2 * (2.407 - 0.147 * low + 0.005 * high + 1.594 * delta12)  # times beta12
c = a1 / (5.959 + 11.553 * delta12)  # over delta1c

# %% [markdown]
# That makes seven parameters. The library's `steps` goes through the same sequence.

# %%
facts = {"low_point": low, "high_peak": high, "delta12": delta12}
steps = swedish.steps(**facts)
assert np.allclose(steps[["a1", "alpha1", "a2", "mu2", "c"]], [a1, alpha1, a2, mu2, c])
compare("rogers-castro", "Exhibit 4.1", steps)

# %% [markdown]
# Every step agrees with the exhibit, apart from a last digit where the authors multiplied rounded
# numbers. Two things remain. The system knows nothing about retirement, so the paper borrows that
# peak from the curve fitted to the real rates. And it knows nothing about the *level*: we scale the
# curve to a GMR of 1 here, and in practice the GMR must come from somewhere else. Then we can take out
# the rates that we pretended to lose.

# %% alt="Stockholm's observed rates as dots, with the fitted curve and the synthetic one. The synthetic curve follows the dots closely but has a slightly lower peak and falls more slowly after it."
observed, fitted = rogers_castro.unit_rates("Stockholm"), rogers_castro.published_fit().schedule
peak = {name: fitted.parameters[name] for name in ("a3", "alpha3", "mu3", "lambda3")}
synthetic = swedish.schedule(**facts).replace(**peak).scaled(stop=85)
lines = {"observed": observed, "synthetic": synthetic, "fitted to all 85 rates": fitted}
ax = plot_curves(lines, "Women leaving Stockholm, at a GMR of 1")

# %% [markdown]
# This redraws Figure 4.1, and it is a good likeness for so little information. To measure it we use
# $E$, the absolute errors as a percentage of all the rates. Here we scale both schedules to 1, so
# that it judges shape alone.


# %%
def E(truth, curve):
    return 100 * np.abs(truth / truth.sum() - curve(x) / curve(x).sum()).sum()


compare("rogers-castro", "Exhibit 4.1", {"E": E(observed, synthetic)})

# %% [markdown]
# We get 11.1%, where the full fit of lesson 6 had 7.3%. The paper reports 8.5%. We cannot recover
# that from the observed rates. The authors may have measured against the fitted curve, which has no
# noise, and so is easier to match.
#
# ## When even δ12 is unknown
#
# There was something circular in that exercise, since $\delta_{12}$ comes from the very fit that we
# claimed not to have. But a small survey can often give two rates, those of young children and of
# young adults. Their quotient is the **M-ratio**:
#
# $$ \text{M-ratio} = \frac{m(0\text{–}4)}{m(20\text{–}24)}. $$
#
# It has the virtue of any ratio. If the survey misses a third of all moves at both ages, or counts
# moves across the wrong size of region, the error largely cancels. The first row of our table turns it
# into $\delta_{12}$.

# %%
ratio = observed.loc[0:4].mean() / observed.loc[20:24].mean()
estimate = -0.05562 + 0.79321 * ratio
assert np.isclose(estimate, swedish.steps(m_ratio=ratio, low_point=low, high_peak=high).delta12)
np.round([ratio, estimate], 3)

# %% [markdown]
# Stockholm's small children move at 82% of the rate of women in their early twenties. That gives
# $\delta_{12} = 0.591$, very near the fitted 0.604.
#
# ## Equations for everywhere
#
# Swedish equations suit Sweden. For wider use the paper pools 164 male and 172 female schedules from
# Sweden, the United Kingdom and Japan. Its Table 4.2 has three sets of equations, named after the
# ratio that each starts from: child dependency ($\delta_{12}$), labour asymmetry ($\sigma_2$) and
# parental regularity ($\beta_{12}$). `regression_schedule` picks the set that suits what you give it.
#
# Any method should have to beat doing nothing. Our "nothing" is the median female schedule of those
# three countries, used as it stands. This time no curve gets a borrowed retirement peak.

# %%
ages = {"low_point": low, "high_peak": high}
starts = {"delta12": 0.604, "m_ratio": ratio, "sigma2": 3.94, "beta12": 0.977}
pooled = {n: rogers_castro.regression_schedule("females", **ages, **{n: starts[n]}) for n in starts}

# %%
median = rogers_castro.standards()["females"]
tries = {f"pooled, from {name}": curve for name, curve in pooled.items()}
tries |= {"Swedish, from delta12": swedish.schedule(**facts), "median curve": median}
pd.Series({name: E(observed, curve) for name, curve in tries.items()}).round(1).to_frame("E, %")

# %% [markdown]
# This is sobering. The Swedish equations have an error of 12.4%. The best of the pooled sets has
# 17.1%, and the other three do worse than the median curve's 18.1%. Is the method useless, or is
# Stockholm a hard case? One flow cannot tell us. So we try all eight regions, and take each one's
# fitted curve as the truth.


# %%
def imitate(curve):
    known = curve.measures()
    ages = {"low_point": known.low_point, "high_peak": known.high_peak}
    return rogers_castro.regression_schedule("females", delta12=known.delta12, **ages)


# %%
errors = {name: [E(c(x), imitate(c)), E(c(x), median)] for name, c in regions.items()}
pd.DataFrame(errors, index=["regression", "median curve"]).T.round(1)

# %% [markdown]
# Stockholm is the hardest of the eight. The regression wins everywhere, and in five regions it comes
# within 6%. So three facts do buy something. Bear in mind that this test is a friendly one: Sweden
# helped to estimate the equations, and we supplied the three facts without error.
#
# The paper's Figure 4.2 goes abroad, to the women of four capitals. Their rates are lost. In their
# place we take Table 3.8's curves, for people of both sexes moving *to* those cities.

# %% alt="Four panels for Stockholm, London, Tokyo and Amsterdam. The synthetic curve is close to the fitted one for Stockholm and Tokyo, and its peak is too high for London and Amsterdam."
capitals = {name: curve.scaled() for name, curve in rogers_castro.capitals().items()}
flows = [f"To {city}" for city in ("Stockholm", "London", "Tokyo", "Amsterdam")]
axes = plot_panels({f: {"fitted": capitals[f], "synthetic": imitate(capitals[f])} for f in flows})

# %% [markdown]
# One set of equations finds both Tokyo's spike of school leavers and Stockholm's later hump. It
# makes the peaks for London and Amsterdam about a quarter too high, and has no term for the Dutch
# rise in old age. And these are the easy flows. Change "To" to "From", and the likenesses are
# worse; for Tokyo the equations give no sensible curve at all.
#
# ## Where a straight line leads
#
# A regression knows the range of its data, and nothing beyond. Ask the Swedish equations for a
# Stockholm whose peak is at 25, which hardly sounds outlandish.

# %%
try:
    swedish.schedule(low_point=14.81, high_peak=25, delta12=0.604)
except ms.InputError as error:
    print(error)

# %% [markdown]
# Each year added to the peak takes 0.169 from $\lambda_2$, and it had only 0.334 to give. A gate with
# a negative slope closes when it should open, so the library refuses. Worse, because quieter, are the
# inputs just short of this, which give a curve that is possible and wrong. Always plot a synthetic
# schedule, and measure it to see whether it has the landmarks that you asked for.

# %%
round(synthetic.measures().low_point, 1), round(synthetic.measures().high_peak, 1)

# %% [markdown]
# Even our good Stockholm curve has its low point at 14.5 and its peak at 23.3, when we asked for 14.8
# and 22.7. Each equation is right on average, and nothing makes them agree with one another.
#
# ## A real unknown: the Philippines
#
# Some of the pooled equations explain very little. For men, the correlation is 0.28 for $\beta_{12}$
# and 0.05 for $\delta_{1c}$. The paper's **simplified** system drops those two, and fixes
# $\beta_{12} = 1$ and $c = 0.003$. It also shortens the first step to $\delta_{12} = 0.654$ times the
# M-ratio. Exhibit 4.2 applies it to Philippine men, whose two rates were 0.051 and 0.132, with the
# landmarks put at 13.5 and 23. The exhibit rounds its coefficients to three decimals, so we do too.

# %%
simplified = rogers_castro.regression_system("males", "simplified", decimals=3)
survey = {"m_ratio": 0.386, "low_point": 13.5, "high_peak": 23}
compare("rogers-castro", "Exhibit 4.2", {**simplified.steps(**survey), "m_ratio": 0.051 / 0.132})

# %% alt="The synthetic schedule for Philippine men beside the median male curve. It has fewer children and a slightly later, lower peak, near age 24."
philippines = simplified.schedule(**survey)
lines = {"median for men": rogers_castro.standards()["males"].scaled(), "synthetic": philippines}
ax = plot_curves(lines, "Philippine men, at a GMR of 1")

# %% [markdown]
# The arithmetic is reproduced, and this is the synthetic line of Figure 4.3. It looks entirely
# convincing. Yet the authors, who had the observed rates to set beside it, found an error of 35%, and
# judged the result poor. Equations learnt in three rich countries gave back a rich country's schedule.
# A synthetic curve is always smooth and plausible, and so its looks are no evidence. Label it as
# synthetic wherever it goes.
#
# ## Summary
#
# - The parameters of real schedules are correlated, so three facts can stand in for seven.
# - The M-ratio, from two rates, can replace $\delta_{12}$. The level and any retirement peak must come
#   from elsewhere.
# - Test a method against the simplest rival. Near home, this one beats the median curve.
# - Linear equations fail outside their data, sometimes loudly and sometimes not.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Find the edge.** Keep Stockholm's $x_l = 14.81$ and $\delta_{12} = 0.604$. At what high peak do
# the Swedish equations first give a slope of zero? Solve it by hand.

# %%
answer = None
check("regression_system.last_peak", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = (1.759 + 0.155 * 14.81 + 0.192 * 0.604) / 0.169
# ```
#
# $\lambda_2$ reaches zero at 24.68, only two years beyond Stockholm's real peak. A regression for
# $\ln \lambda_2$ could never go negative, and would be a natural improvement.
#
# </details>

# %% [markdown]
# **2. Use it.** In an invented survey, 18 of 900 girls aged 0–4 moved last year, and 56 of 700 women
# aged 20–24. You guess a low point of 14 and a peak of 22. By the pooled equations for women, what
# percentage of the GMR falls at ages 0–14?

# %%
answer = None
check("regression_system.survey", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# guesses = {"m_ratio": (18 / 900) / (56 / 700), "low_point": 14, "high_peak": 22}
# answer = rogers_castro.regression_schedule("females", **guesses).measures().percent_0_14
# ```
#
# The M-ratio is 0.25, and children get 19.0% of the GMR. A count of 18 could easily have been 14 or
# 22 by chance: try those before you quote a decimal.
#
# </details>

# %% [markdown]
# **3. A round trip.** We gave the Philippine curve an M-ratio of 0.386. Predict whether the curve has
# that M-ratio, and then compute it from `philippines(x)`.

# %%
answer = None
check("regression_system.round_trip", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = philippines(x[0:5]).sum() / philippines(x[20:25]).sum()
# ```
#
# It is 0.466. The curve contradicts the one real measurement that it was given, because that passed
# through a chain of averages. The next lesson's method can hit the M-ratio exactly. We shall see
# whether that makes it any better.
#
# </details>

# %% [markdown]
# ---
# Previous: [8. Sensitivity](08-schedule-sensitivity.ipynb) · [Course map](00-start.ipynb) · Next: [10. The logit system](10-logit-system.ipynb)
