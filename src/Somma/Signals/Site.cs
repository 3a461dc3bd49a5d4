namespace Somma.Signals;

/// <summary>A place on the map.</summary>
/// <param name="East">Metres east, or degrees of longitude if <paramref name="Geographic"/>.</param>
/// <param name="North">Metres north, or degrees of latitude if <paramref name="Geographic"/>.</param>
/// <param name="Elevation">Metres, positive up.</param>
/// <param name="Geographic">Whether the horizontal coordinates are degrees on WGS 84.</param>
internal readonly record struct Site(double East, double North, double Elevation, bool Geographic = false);
