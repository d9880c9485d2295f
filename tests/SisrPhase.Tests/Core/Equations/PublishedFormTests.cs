using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

/// <summary>Forms that published files use. The values are those that XPPAUT gives.</summary>
public class PublishedFormTests
{
    [Theory]
    [InlineData("A heading\n--------\npar\nx'=2", 2, "ode_skipped")]
    [InlineData("cell a=2\nx'=2", 2, "ode_skipped")]
    [InlineData("par x(0)=1\nx'=x+2", 2, "ode_skipped")]
    [InlineData("x'=y3\ny[1..3]'=0\ninit y[1...3]=2", 2, null)]
    [InlineData("par a=1, b=2, c=4\nx'=sum(0,2)of(shift(a,i')*i')+1", 11, null)]
    [InlineData("par n=2\nx'=2*sum(1,n)of(i')^2", 18, null)]
    [InlineData("x'=shift(x,1)+shift(y,1)\ny'=0\np=5\ninit y=7", 12, null)]
    [InlineData("par v1/2=3, v1=8\nx'=v1/2", 3, null)]
    [InlineData("2b=5\nx'=2b+2", 7, null)]
    [InlineData("table f % 3 0 2 t^2\nx'=f(0.5)+10*f(3)+100*f(-1.5)", 0.5 + 70 - 150, null)]
    [InlineData("x'=if(-x!=2)then(1)else(5)", 1, "ode_precedence")]
    [InlineData("par amp=0, period=0\nx'=1+amp*sin((t+1)/period)", 1, null)]
    [InlineData("x'=3-1>1", 3, "ode_precedence")]
    [InlineData("par v=3\ninit x=v\nx'=x+1", 1, "ode_partial_number")]
    [InlineData("x'=1 \\\\\n+2", 3, null)]
    [InlineData("x'=x+4\ndifferential equations\ninit x=1", 4, "ode_after_end")]
    [InlineData("par1-2 a=2\nx'=a", 2, null)]
    [InlineData("Parameters: a=2\nn.b b=3\ni.c. x=4\nx'=a*b*x", 24, null)]
    [InlineData("tab-1 f % 3 0 2 t\naux: y=x\nx'=f(1)", 1, null)]
    [InlineData("cell-1 a=2\nx'=2", 2, "ode_skipped")]
    [InlineData("option none.opt\nx'=2", 2, "ode_skipped")]
    [InlineData("options dt=1\nx'=2", 2, "ode_skipped")]
    public void It_is_read_as_in_xppaut(string text, double rate, string? code)
    {
        OdeSystem system = OdeSystem.Parse(text);
        Assert.Equal(rate, system.Drift(system.InitialState())[0], 1e-12);
        Assert.Equal(code, system.Diagnostics.Codes().Distinct().SingleOrDefault());
    }

    [Theory]
    [InlineData("table f other.tab\nx'=f(t)", "opens nothing")]
    [InlineData("x'=ran(1)", "ran is not supported")]
    [InlineData("x'=shift(x,x)", "An index of shift")]
    [InlineData("x'=shift(x,1)", "Nothing of its kind")]
    [InlineData("x'=sum(0,1000000)of(i'*x)", "limit")]
    [InlineData("2\nvariables u=1,w=0\nparams k=4\nodeu w\nodew -k*u\ndone", "old format")]
    [InlineData("1 equation\nv u=1\nuser f 1 -arg1\no f(u)\nd", "old format")]
    [InlineData("p-a =2\nx'=1", "Expected an equation")]
    public void What_cannot_be_read_is_refused_by_name(string text, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<OdeException>(() => OdeSystem.Parse(text)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_file_of_options_is_named_as_unread() =>
        Assert.Contains("file of options", OdeSystem.Parse("option none.opt\nx'=2").Diagnostics.Single().Message);

    [Fact]
    public void A_parameter_that_bounds_a_sum_cannot_be_changed() =>
        Assert.Throws<ParameterException>(() => OdeSystem.Parse("par n=2\nx'=sum(1,n)of(x)").With("n", 3));

    [Fact]
    public void Random_initial_values_are_drawn_once_and_warned_of()
    {
        const string text = "x[1..50]'=0\nx[1..50](0)=ran(2)";
        double[] start = OdeSystem.Parse(text).InitialState();
        Assert.Equal(start, OdeSystem.Parse(text).InitialState());
        Assert.Equal(50, start.Where(value => value is > 0 and < 2).Distinct().Count());
        Assert.Equal(["ode_random_start"], OdeSystem.Parse(text).Diagnostics.Codes());
    }

    [Theory]
    [InlineData(3, 0.5 + 3)]
    [InlineData(7, 1 + 7)]
    [InlineData(12, 0 + 12)]
    public void A_held_time_keeps_what_earlier_resets_have_set(double time, double rate)
    {
        OdeSystem system = OdeSystem
            .Parse("par i=0.5\nx'=i+t\nglobal 1 t-5 {i=1}\nglobal 1 t-10 {i=0}\n@ t0=2")
            .AtTime(time);
        Assert.False(system.DependsOnTime);
        Assert.Equal(rate, system.Drift(system.InitialState())[0], 1e-12);
    }
}
