using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class NeuronTests
{
    [Fact]
    public void Branches_are_the_roots_of_the_nullcline()
    {
        double[] roots = [Nullcline.X(Branch.Left, -0.6), Nullcline.Middle(-0.6), Nullcline.X(Branch.Right, -0.6)];
        Assert.All(roots, x => Assert.Equal(-0.6, Nullcline.F(x), 1e-12));
        Assert.True(roots[0] < -1 && Math.Abs(roots[1]) < 1 && roots[2] > 1);
    }

    [Fact]
    public void A_parameter_that_is_no_number_is_named() =>
        Assert.Equal("eps", Assert.Throws<ParameterException>(() => new Neuron(1, double.NaN, 0.01)).ParamName);
}
