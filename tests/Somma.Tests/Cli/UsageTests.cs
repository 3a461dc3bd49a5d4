using Somma.Cli;
using Somma.Tests.Support;

namespace Somma.Tests.Cli;

public class UsageTests
{
    [Fact]
    public void An_unknown_command_is_bad_usage()
    {
        var outcome = Outcome.OfSomma("frobnicate");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("frobnicate", outcome.Error);
    }

    [Fact]
    public void Each_command_is_whole_when_it_is_the_one_named()
    {
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, false, CancellationToken.None);

        Assert.All(CommandList.Create(terminal).Subcommands, whole =>
        {
            var named = CommandList.Create(terminal, whole.Name).Subcommands.Single(own => own.Name == whole.Name);
            Assert.Equal(whole.Description, named.Description);
        });
    }

    [Theory]
    [InlineData("invrt picks.csv", "'invrt' is not a command. Did you mean 'invert'?")]
    [InlineData("invert picks.csv -o out --layer 2", "Did you mean '--layers'?")]
    [InlineData("plot out --colourmap=jet", "Did you mean '--colormap'?")]
    public void A_misspelt_command_or_flag_gets_a_suggestion(string typed, string message) =>
        Assert.Contains(message, Outcome.OfSomma(typed.Split(' ')).Error);
}
