using Somma.Surveys;

namespace Somma.Formats.Picks;

/// <summary>The shot or the receiver of a pick, for work that is the same at both ends.</summary>
/// <param name="Noun">What a message calls it.</param>
/// <param name="NameOf">Its name, if the file gives one.</param>
/// <param name="PositionOf">Its position.</param>
/// <param name="NorthingOf">Its northing, in a volume.</param>
internal sealed record PickEnd(
    string Noun,
    Func<Pick, string?> NameOf,
    Func<Pick, Position> PositionOf,
    Func<Pick, double> NorthingOf
)
{
    public static PickEnd Shot { get; } =
        new("shot", pick => pick.SourceName, pick => pick.Source, pick => pick.SourceY);

    public static PickEnd Receiver { get; } =
        new("receiver", pick => pick.ReceiverName, pick => pick.Receiver, pick => pick.ReceiverY);
}
