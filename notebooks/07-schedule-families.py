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
# # 7. Families of schedules
#
# **Do people move at the same ages in Japan as in Sweden, and are those who come to a capital like
# those who leave it?**
#
# One fitted curve is a description. Five hundred are a natural history. Rogers and Castro fitted
# the flows between the regions of seven countries, and then did what a naturalist does with a
# drawer of beetles: they measured them, and sorted them into kinds. The rates were never printed,
# but the measurements were. We use them to see what varies, by how much, and how far an average can
# be trusted.
#
# **Paper:** Rogers & Castro (1981), sections 3.2 and 3.3, and Appendix B.
#
# **Before you start:** the ratios and landmarks of [lesson 5](05-migration-schedules.ipynb), and
# graduation from [lesson 6](06-fitting-schedules.ipynb).
#
# **Time:** 60 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures.migration import plot_capitals, plot_curves, plot_families, plot_ranges
from mstate.papers import compare, rogers_castro
from mstate.widgets import ShapeExplorer

setup()

# %% [markdown]
# ## A typical curve for each country
#
# Eight regions make 64 flows, counting moves within a region, and twice that with two sexes. To get
# one curve for a country, the authors scaled each flow to a GMR of 1, fitted it, and averaged each
# parameter. First they threw out the tenth of the flows with the most extreme values. That left 510
# schedules from the early 1970s, in 16 groups by country, sex and form. Tables 3.3 and 3.5 to 3.7
# have the averages. Here are four, up to age 55.

# %% alt="Model migration curves for Swedish, British and Japanese men and for the USSR. Sweden and Britain have high rates in childhood and a moderate peak near 24. Japan peaks earlier and higher. The USSR has almost no childhood migration and the highest peak."
means = rogers_castro.national_means()
four = {
    n: means[n].scaled() for n in ("Sweden males", "United Kingdom males", "Japan males", "USSR")
}
ax = plot_curves(four, "Curves of national mean parameters", ages=(0, 55))

# %%
found = pd.DataFrame({name: curve.measures().to_frame().value for name, curve in four.items()})
found.loc[["high_peak", "percent_0_14", "delta12", "sigma2"]].T.round(2)

# %% [markdown]
# The outline is the same everywhere, and the emphasis is not. Japanese men peak before 21, about
# three years ahead of the Swedes and nearly four ahead of the British. Childhood holds over a fifth
# of the GMR in Sweden and Britain, and 8% in the USSR, whose curve is for both sexes. Few Soviet
# migrants, it seems, had children in tow.
#
# Old age comes in three **forms**. In the *reduced* form, with seven parameters, nothing happens. In
# the second there is a *retirement peak*, with eleven. And in the Netherlands and much of Hungary the
# rates simply climb to the end of life, as they might if frail people move to be near care. For these
# the paper's equation (3) swaps the third hump for an *upward slope*, which makes nine parameters:
#
# $$ m(x) = \text{childhood} + \text{labour force} + a_4 \exp(\lambda_4 x) + c. $$
#
# The paper reuses the names $a_3$ and $\alpha_3$ here. The library gives the slope its own, so that
# a curve of thirteen parameters can have both a peak and a slope. Here is one flow of each form,
# from the paper's Table 3.8.

# %% alt="Three model curves from age 45 to 85. The flow to London flattens out, the flow from Stockholm has a hump in the early sixties, and the flow to Amsterdam turns upward in old age."
capitals = rogers_castro.capitals()
flows = ["From Stockholm", "To London", "To Amsterdam"]
forms = {f"{name}, {capitals[name].form} parameters": capitals[name] for name in flows}
ax = plot_curves(forms, "Three kinds of old age (model curves)", ages=(45, 85))

# %% [markdown]
# Why did we not draw the national averages at these ages? Because the curve of the mean parameters is
# not the mean of the curves. Every Dutch schedule had a GMR of 1. Their "typical" one should too.

# %%
round(means["Netherlands females with slope"].gross_rate(), 2)

# %% [markdown]
# It has 1.41. A steep slope tends to come with a tiny $a_4$, and a gentle one with a large $a_4$,
# just as the parameters offset one another along lesson 6's ridge. Averaging them one at a time
# breaks the partnership, and pairs a fairly large level with a fairly steep slope. Trust these
# averages in youth only. The authors, too, left old age out of their search for families.
#
# ## What an average hides
#
# Appendix B gives more than means. For each group and each measure it has the lowest and highest
# values, the median, the mode and the standard deviation. Take child dependency, $\delta_{12} =
# a_1/a_2$.

# %% alt="The range and median of child dependency in 16 groups of schedules. The medians run from 0.04 in the USSR to over 0.5 in Sweden, but the Swedish, British and Japanese ranges are wide and overlap."
appendix = rogers_castro.table("Appendix B")
dependency = appendix.xs("delta12", level="quantity")
ax = plot_ranges(dependency, "Child dependency δ₁₂ (dashed: 0.2 and 0.4)", thresholds=(0.2, 0.4))

# %% [markdown]
# The medians run from 0.04 in the USSR to about 0.5 in Sweden. But look at the lines. British men's
# flows alone stretch from 0.13 to 1.54. Does the country matter more than the particular flow?
#
# We can answer that without the flows themselves, by **pooling**. If group $g$ has $n_g$ schedules,
# with mean $\bar{v}_g$ and standard deviation $s_g$, then the mean of them all, $\bar{v}$, is the
# groups' means weighted by $n_g$. The squared distances from it add up in two parts:
#
# $$
# (n - 1)\,s^2 = \underbrace{\sum_g (n_g - 1)\,s_g^2}_{\text{within countries}}
# + \underbrace{\sum_g n_g\,(\bar{v}_g - \bar{v})^2}_{\text{between countries}}.
# $$
#
# The paper's Table 3.9 describes the 164 men's schedules of the reduced form, from three countries.
# Let us rebuild one of its rows.

# %%
countries = ["Sweden males", "United Kingdom males", "Japan males"]
men = dependency.loc[countries, ["mean", "sd"]].assign(n=[48, 59, 57])
men

# %%
mean = np.average(men["mean"], weights=men.n)
within = ((men.n - 1) * men.sd**2).sum()
between = (men.n * (men["mean"] - mean) ** 2).sum()
sd = np.sqrt((within + between) / (men.n.sum() - 1))
compare("rogers-castro", "Table 3.9", {"delta12, mean": mean, "delta12, sd": sd})

# %%
round(between / (within + between), 2)

# %% [markdown]
# Both numbers match the paper. Only 23% of the variation lies between the countries, and the rest is
# among the flows of one country. Some of that is noise, since many flows are small. Even so, knowing
# the country tells you less than you might hope. `pooled_summary` does the same sums for every
# measure, for the men and for Table 3.10's 172 women's schedules.

# %%
pooled = {sex: rogers_castro.pooled_summary(sex) for sex in ("males", "females")}
assert np.allclose(pooled["males"].loc["delta12"], [mean, sd])
compare("rogers-castro", "Table 3.9", pooled["males"])

# %%
compare("rogers-castro", "Table 3.10", pooled["females"])

# %% [markdown]
# This checks that the paper's tables agree with one another; it cannot check the fits behind them.
# Nearly all cells do agree. One that differs is a misprint. The other three are standard deviations
# of measures for which the appendix shows a lowest value of zero and the pooled table does not, so
# the two may treat a few schedules differently. Now set the sexes side by side.

# %%
rows = ["mu2", "alpha2", "delta12", "sigma2", "beta12", "high_peak", "parental_shift"]
pd.concat(pooled, axis=1).loc[rows].round(2)

# %% [markdown]
# Here is the typical schedule: $\mu_2$ near 20, $\delta_{12}$ about a third, $\sigma_2$ about 4 and
# $\beta_{12}$ about 1. Women settle faster than men ($\alpha_2$ is 0.14 against 0.11), and their
# parental shift is four and a half years shorter, as mothers are younger than fathers.
# Surprisingly, both sexes peak at 22.5. In lesson 5 Swedish women led the men by about two years.
# But Japanese women trail theirs by about as much, and pooling cancels the two.
#
# ## Capitals
#
# If flows differ so much within a country, what sets them apart? One answer is where they lead. These
# panels redraw the paper's Figure 3.1, for both sexes together.

# %% alt="Six panels of model curves for leaving and arriving in Helsinki, Budapest, Tokyo, Amsterdam, Stockholm and London. Arrivals have a much higher peak among young adults, except in Budapest, and departures have the higher rates in childhood."
axes = plot_capitals(capitals)

# %% [markdown]
# The paper draws a hypothesis from them: the flow *into* a capital is more dominated by young workers
# than the flow out, and its hump is more symmetric. That means a lower $\delta_{12}$ and a lower
# $\sigma_2$. Both are simple divisions, so let us count.

# %%
printed = rogers_castro.table("Table 3.8").T
ratios = pd.DataFrame(
    {"delta12": printed.a1 / printed.a2, "sigma2": printed.lambda2 / printed.alpha2}
)
ratios.index = ratios.index.str.split(expand=True)
ratios.unstack(0).round(2)

# %% [markdown]
# Child dependency is lower on the way in for all six cities, and in Stockholm it is under a third
# of that on the way out. People seem to arrive young and single, and to leave with children.
# Symmetry holds for five, with Tokyo the exception, though Amsterdam's margin is slight. Lesson 6
# should make you more wary of this second finding, since $\sigma_2$ depends on $\lambda_2$, which
# five-year data measure badly.
#
# ## Naming the families
#
# The authors judged that four quantities account for much of the variety, and cut each one's range
# into named parts.
#
# | Quantity | Low | Typical | High |
# |---|---|---|---|
# | $\mu_2$ | below 19: *early peaking* | 20 | above 22: *late peaking* |
# | $\delta_{12}$ | 0.2 or less: *labour dominant* | 1/3 | above 0.4: *child dependent* |
# | $\sigma_2$ | below 2: *labour symmetric* | 4 | 5 or more: *labour asymmetric* |
# | $\beta_{12}$ | below 0.8: *irregular* | 1 | above 1.2: *irregular* |
#
# A low or a high value of each gives $2^4 = 16$ kinds. The paper adds four average ones, and takes
# all twenty in each of the three forms, for 60 **families**. Try one by hand. The flow to Tokyo has
# $\mu_2 = 15.74$, $\delta_{12} = 0.08$, $\sigma_2 = 4.31$ and $\beta_{12} = 1.11$, so it is early
# peaking and labour dominant, and otherwise typical. `family()` names the form, and then whatever
# is unusual.

# %%
for name in ("To Tokyo", "From Tokyo", "To Stockholm", "From Stockholm", "From London"):
    print(f"{name:15}", capitals[name].family())

# %% [markdown]
# The two directions of one route belong to different families, in Tokyo and in Stockholm alike. The
# names are a handy vocabulary, but they are lines drawn across a continuum. The flow to Stockholm is
# labour dominant at 0.19, and would not be at 0.21.
#
# ## Try it yourself
#
# The explorer builds a curve from its ratios, always with a GMR of 1. It starts from the
# *standard*, a curve with the typical values of the table above. Its small panels go a step beyond
# the paper. They give that profile to the women leaving Stockholm, at the GMR of 1974, in the model
# of [lesson 4](04-comparing-projections.ipynb).
#
# **Predict first:** raise $\delta_{12}$ from a third to 0.8. What happens to the height of the labour
# force peak, and to its age? With the GMR unchanged, will a girl born in Stockholm spend more years
# there, or fewer? Afterwards, try to reach each name in the table, and visit some presets.

# %% alt="The standard migration schedule with its components, low point and high peak. Two small panels show by age the share of Stockholm's natives who live there, and Stockholm's share of the stable population."
ShapeExplorer()

# %% [markdown]
# The peak sinks, and its age hardly changes. With the area fixed, whatever the children gain the
# adults must lose. The girl's years in Stockholm fall from 39.0 to 38.3, since she tends to leave
# sooner. Yet Stockholm's stable share *rises*, from 16.8% to 17.5%. The city is filled by women who
# arrive at about twenty, and a schedule that is gentler on young adults keeps more of them.
#
# `from_ratios` is the function behind the sliders. We can go from a family's description to a curve,
# and back again.

# %%
invented = ms.RogersCastro.from_ratios(mu2=24, delta12=0.8, sigma2=1.5, beta12=1)
invented.family()

# %% [markdown]
# The paper's Figure 3.2 is a gallery of 24 such curves. It states their $\delta_{12}$, $\delta_{1c}$
# and $\alpha_2$. Its text does not give $\mu_2$ and $\lambda_2$, so the three pairs below are our own
# choice, as is $\beta_{12} = 1$.

# %% alt="Four panels of six hypothetical schedules. Peaks are tall when the descent is steep and child dependency is low. High child dependency raises the rates of infants, and a large constant lifts the tail and lowers everything else."
axes = plot_families([(18, 0.6), (18, 0.3), (24, 0.3)])

# %% [markdown]
# Within a panel, a steep descent (the solid lines) packs the moves into a few years, and so makes a
# tall peak. A larger $\mu_2$ slides the hump to the right, and a larger $\lambda_2$ sharpens it. From
# left to right, children take area from the adults. From top to bottom, the constant takes area from
# both, and moves no turning point. The next lesson turns such impressions into formulas.
#
# ## Summary
#
# - Schedules come in three forms: reduced, with a retirement peak, and with an upward slope.
# - The curve of mean parameters is not the mean curve, least of all in old age.
# - Means and standard deviations can be pooled exactly. Child dependency varies more within countries
#   than between them.
# - Capitals draw young adults and send out families.
# - Four quantities, $\mu_2$, $\delta_{12}$, $\sigma_2$ and $\beta_{12}$, name a schedule's family.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. The same women, another family.** From single years of age, the flow from the rest of Sweden
# has $\sigma_2 = 4.7$. `rogers_castro.unit_rates("Rest of Sweden", width=5)` is that flow graduated
# from five-year groups, as the other countries' were. Fit seven parameters to it. What is
# $\sigma_2$ now, and what does that do to its family?

# %%
answer = None
check("schedule_families.same_women", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# graduated = rogers_castro.unit_rates("Rest of Sweden", width=5)
# answer = ms.RogersCastro.fit(graduated, form=7).schedule.measures().sigma2
# ```
#
# It is 1.93. A flow that was almost labour asymmetric has become labour symmetric, and nobody moved
# any differently. So part of the gap in $\sigma_2$ between Sweden and Britain may lie in their data.
#
# </details>

# %% [markdown]
# **2. Within or between?** For the same 164 men's schedules, what share of the variation in
# `"high_peak"` lies between the countries? Predict from the first picture whether it is more or less
# than child dependency's 0.23.

# %%
answer = None
check("schedule_families.between_countries", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# peaks = appendix.xs("high_peak", level="quantity").loc[countries]
# overall = pooled["males"].loc["high_peak"]
# answer = (men.n * (peaks["mean"] - overall["mean"]) ** 2).sum() / (163 * overall.sd**2)
# ```
#
# It is 0.30: a little more, thanks to Japan's early peak, and still well under half.
#
# </details>

# %% [markdown]
# **3. Change one thing.** Children under 15 hold 25.4% of the GMR from Stockholm, and 17.3% of the
# GMR to it. Is $\delta_{12}$ the whole reason? Change only $a_1$ in `capitals["From Stockholm"]`,
# so that it has the $\delta_{12}$ of the flow to Stockholm. What percentage do children hold now?

# %%
answer = None
check("schedule_families.fewer_children", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# leaving, arriving = capitals["From Stockholm"], capitals["To Stockholm"]
# changed = leaving.replace(a1=leaving.a2 * arriving.a1 / arriving.a2)
# answer = changed.measures().percent_0_14
# ```
#
# They hold 13.6%, which overshoots. The ratio compares two heights, and a share compares areas. The
# outflow has the wider hump and the higher constant, so at the same $\delta_{12}$ it leaves the
# children less.
#
# </details>

# %% [markdown]
# ---
# Previous: [6. Fitting schedules](06-fitting-schedules.ipynb) · [Course map](00-start.ipynb) · Next: [8. Sensitivity](08-schedule-sensitivity.ipynb)
