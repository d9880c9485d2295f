using SisrPhase.Equations;

namespace SisrPhase.Tests.Core;

public class OdeReadingTests
{
    [Theory]
    [InlineData("x'=2^3^2", 64)]
    [InlineData("x'=-2**2", -4)]
    [InlineData("x'=2^-1+2*-3", -5.5)]
    [InlineData("x'=heav(0)+10*sign(0)+100*mod(-1,3)+log(exp(1000/1000))", 202)]
    [InlineData("x'=if(1<2&3>=3|0)then(5)else(ln(-1))+10*((3-1)>1)+100*not(x>-1)", 15)]
    [InlineData("PARAM A = 2 b=3,c; dX/dT = a*B+C # not d=4", 6)]
    [InlineData("p a=1 # b=2; num n=4; !c=a+n; f(a,x)=a*x+c; x'=F(2,3)", 11)]
    [InlineData("i x=2; x'=x+\\;  x", 4)]
    [InlineData("x(0)=3; % a remark; \" a note {x=1}; set s {x=4}; only x; b x-x'; x'=x; d", 3)]
    [InlineData("p = 3; aux P.E.=p; x'=p+t; @ t0=2, xhi=9, but=AUTO:fa", 5)]
    [InlineData("x0'=x3+x[2]; x[1..3]'=0; x[1..3](0)=[2*j+1]^2", 74)]
    [InlineData("x0'=y2; %[1..2]; y[j]=x[j-1]+[j]; x[j]'=0; %; init x[0..2]=5", 7)]
    [InlineData("v'=0.1*(v+40)/(1-exp(-(v+40)/10)); init v=-40", 1)]
    [InlineData("wiener w; x'=1+x*w+w", 1)]
    public void A_file_gives_its_first_rate(string text, double rate) =>
        Assert.Equal(rate, Systems.Of(text).StartingRates()[0], 1e-7);

    [Theory]
    [InlineData("par gna=1; x'=2*gnaa", 2, 6, "The nearest valid one is 'gna'")]
    [InlineData("x'=1+\\;   tanj(x)", 2, 3, "The nearest valid one is 'tan")]
    [InlineData("x[1..2]'=x[j+1]", 1, 10, "Unknown name 'x3'")]
    [InlineData("x'=(1+2", 1, 8, "Expected ')'")]
    [InlineData("x'=1−x", 1, 5, "U+2212")]
    [InlineData("par a=0,5; x'=a", 1, 9, "decimals with a point")]
    [InlineData("par a=1; A=2; x'=a", 2, 1, "already declared on line 1")]
    [InlineData("a=b; b=a; x'=a", 2, 3, "through itself")]
    [InlineData("f(u)=u; x'=f(1,2)", 2, 4, "takes 1 argument")]
    [InlineData("x'=1; init z=1", 2, 6, "Unknown variable 'z'")]
    [InlineData("x'=1; !a=x", 2, 2, "more than parameters")]
    [InlineData("wiener w; x'=w^2", 2, 4, "wiener")]
    [InlineData("number a=1; x'=1; global 1 x-1 {a=0}", 3, 15, "not a variable")]
    [InlineData("par a=1", 1, 1, "no differential equation")]
    [InlineData("x'=delay(x,1)", 1, 4, "delay")]
    [InlineData("x'=1; table f f.tab", 2, 9, "table")]
    [InlineData("x(t+1)=x", 1, 1, "map")]
    [InlineData("x'=x; @ meth=disc", 2, 8, "map")]
    [InlineData("x'=1; @ dll_lib=a.so", 2, 3, "DLL")]
    [InlineData("x'=1; export {x} {y}", 2, 1, "DLL")]
    [InlineData("#include other.ode; x'=1", 1, 1, "#include")]
    [InlineData("x'=ran(1)", 1, 4, "ran")]
    [InlineData("x'=1; markov z 2", 2, 1, "markov")]
    [InlineData("x'=int{exp(-t)#x}", 1, 4, "Volterra")]
    [InlineData("x'=1; 0=x-y", 2, 1, "algebraic")]
    [InlineData("x[1..1001]'=1", 1, 2, "limit of 1000")]
    [InlineData("x[1..600]'=1; y[1..600]'=1", 2, 1, "more variables than the limit")]
    public void A_mistake_gets_its_place_and_cause(string text, int line, int column, string cause)
    {
        OdeException error = Assert.Throws<OdeException>(() => Systems.Of(text));
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
        Assert.Equal((line, column), (error.Line, error.Column));
        Assert.StartsWith($"test.ode, line {line}, column {column}: ", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("par a=1/2; x'=a", 1, "read as 1")]
    [InlineData("a=b+1; b=x+2; x'=a", 3, "stale value")]
    [InlineData("x'=1; done; y'=2", 1, "ends at line 2")]
    [InlineData("wiener w; x'=1+x*w", 1, "Stratonovich")]
    [InlineData("wiener w; x'=1+w; @ meth=cvode", 1, "wrong variance")]
    public void What_XPPAUT_would_take_otherwise_gets_a_warning(string text, double rate, string warning)
    {
        OdeSystem system = Systems.Of(text);
        Assert.Equal(rate, system.StartingRates()[0]);
        Assert.Contains(warning, Assert.Single(system.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("wiener w; x'=x*w; @ meth=euler")]
    [InlineData("wiener w; x'=y*w; y'=1")]
    public void Noise_that_both_calculi_read_alike_gets_none(string text) => Assert.Empty(Systems.Of(text).Warnings);

    [Fact]
    public void Size_nesting_and_expansion_have_limits()
    {
        string doubling = string.Concat(Enumerable.Range(1, 40).Select(n => $"f{n}(u)=f{n - 1}(u)+f{n - 1}(u+1)\n"));
        (string Text, string Limit)[] files =
        [
            ("x'=1\n" + new string('#', 1 << 20), "characters"),
            ("a[1..1000]=" + new string('1', 300) + string.Concat(Enumerable.Repeat("+1", 500)), "arrays written out"),
            ("x'=" + new string('(', 100_000), "nested"),
            ("x'=" + new string('-', 100_000) + "1", "nested"),
            ($"f0(u)=u\n{doubling}x'=f40(x)", "operands"),
        ];
        Assert.All(files, file =>
            Assert.Contains(
                file.Limit,
                Assert.Throws<OdeException>(() => Systems.Of(file.Text)).Cause,
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void A_sum_of_many_terms_is_no_deep_nesting() =>
        Assert.Equal(
            50_000,
            Systems.Of("init x=1; x'=0" + string.Concat(Enumerable.Repeat("+x", 50_000))).StartingRates()[0]
        );

    [Fact]
    public void A_pole_is_not_taken_for_a_removable_point() =>
        Assert.False(double.IsFinite(Systems.Of("x'=1/x").StartingRates()[0]));

    [Fact]
    public void Values_can_be_set_and_noise_added_in_any_letter_case()
    {
        OdeSystem file = Systems.Of("par a=1; !b=2*a; x'=b*x+a*sin(t); x(0)=a");
        OdeSystem changed = file.With("A", 3).WithNoise("X", 0.5);
        Assert.Equal([18], changed.StartingRates());
        Assert.Equal([30], changed.With("x", 5).StartingRates());
        Assert.Equal(0.5, changed.NoiseIntensities([0])[0], 1e-15);
        Assert.Equal((true, false), (file.IsNoiseless, changed.IsNoiseless));
        Assert.Equal((true, false), (file.DependsOnTime, file.With("a", 0).DependsOnTime));
        Assert.Equal(changed, file.WithNoise("x", 0.5).With("a", 3));
    }
}
